package io.github.dkim2j.cli.keygen;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.cli.options.ConfigOption;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.settings.ConfiguredKey;
import io.github.dkim2j.settings.KeySurvey;
import io.github.dkim2j.settings.SettingsFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/** A settings file whose keys are being rotated: those of one domain, or of all. */
final class Rotation {
  private final Path path;
  private final Optional<Domain> domain;
  private final EditedFile file;
  private final Properties properties;
  private final KeySurvey survey;

  Rotation(Path path, Optional<Domain> domain) {
    this.path = path;
    this.domain = domain;
    try {
      file = new EditedFile(path);
    } catch (IOException e) {
      throw Failure.usage(
          "cannot read "
              + path
              + ": "
              + Failure.explain(e)
              + ". Name the settings to rotate with --config FILE");
    }
    properties = parse(path, file);
    survey = ConfigOption.survey(properties, Optional.of(path));
  }

  private static Properties parse(Path path, EditedFile file) {
    try {
      return SettingsFile.draft(file.content(), path);
    } catch (Dkim2Exception e) {
      throw Failure.usage(Failure.explain(e));
    }
  }

  Path path() {
    return path;
  }

  EditedFile file() {
    return file;
  }

  /** Returns the settings as they were found. */
  KeySurvey survey() {
    return survey;
  }

  /** Checks the settings as edited so far, as an application will. */
  KeySurvey surveyEdited() {
    return ConfigOption.survey(parse(path, file), Optional.of(path));
  }

  List<ConfiguredKey> keys(boolean standby) {
    return survey.keys().stream()
        .filter(entry -> entry.standby() == standby)
        .filter(entry -> domain.isEmpty() || domain.get().name().equals(entry.key().domain()))
        .toList();
  }

  /** Returns a key's {@code key} setting, with a relative path resolved. */
  String location(ConfiguredKey entry) {
    return properties.getProperty(entry.prefix() + "key", "");
  }

  Failure lacks(String what) {
    return Failure.usage(
        path + " has no key" + domain.map(name -> " of " + name).orElse("") + " " + what);
  }

  Failure cannotWrite(IOException e) {
    return Failure.of("cannot change " + path + ": " + Failure.explain(e));
  }
}
