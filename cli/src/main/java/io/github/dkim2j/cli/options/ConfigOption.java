package io.github.dkim2j.cli.options;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.keys.Keys;
import io.github.dkim2j.settings.KeySurvey;
import io.github.dkim2j.settings.SettingsFile;
import io.github.dkim2j.settings.SettingsReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the settings come from. */
public final class ConfigOption {
  /** What {@code keygen} writes, and the other commands look for. */
  public static final String USUAL_NAME = "dkim2j.properties";

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description =
          "The settings. Default: MAIL_DKIM2_CONFIG, or ./"
              + USUAL_NAME
              + " if it exists. MAIL_DKIM2_* variables supply what it leaves out.")
  @Nullable Path file;

  public Optional<Path> file() {
    return given()
        .or(SettingsFile::namedByJvm)
        .or(() -> Optional.of(Path.of(USUAL_NAME)).filter(Files::exists));
  }

  /** Returns the file that the command line names. */
  public Optional<Path> given() {
    return Optional.ofNullable(file);
  }

  /** Returns the option for a command that is suggested to the user, with a space before it. */
  public String asWritten() {
    return given().map(path -> " --config " + Terminal.shellWord(path.toString())).orElse("");
  }

  /** Returns the file's properties, unchecked. */
  public Properties read() {
    return read(false);
  }

  private Properties read(boolean offExcuses) {
    try {
      return file()
          .map(path -> SettingsFile.loadInPlaceOfConfig(path, offExcuses))
          .orElseGet(Properties::new);
    } catch (Dkim2Exception e) {
      throw Failure.usage(Failure.explain(e));
    }
  }

  /**
   * Returns the properties for a command that signs, once they have proved usable in their mode.
   */
  public Properties load() {
    Properties properties = read(true);
    if (!SettingsReader.isOff(properties)) {
      survey(properties);
    }
    // The command would end before the answer came.
    properties.setProperty("mail.dkim2.check-dns", "false");
    return properties;
  }

  /** Checks the settings and every key, whatever the mode. At least one key signs. */
  public KeySurvey survey(Properties properties) {
    return survey(properties, file());
  }

  /** As {@link #survey(Properties)}, for the properties of some other file. */
  public static KeySurvey survey(Properties properties, Optional<Path> file) {
    KeySurvey survey;
    try {
      survey = KeySurvey.of(properties, Keys.contextLoader());
    } catch (Dkim2Exception e) {
      throw Failure.usage(Failure.explain(e));
    }
    if (survey.signing().isEmpty()) {
      throw Failure.usage(
          survey.keys().isEmpty() && survey.retired().isEmpty()
              ? file.map(path -> path + " has no mail.dkim2 key settings")
                      .orElse("there is no " + USUAL_NAME + " here")
                  + ": run dkim2j keygen DOMAIN, or name the settings with --config FILE"
              : "every key is retired or on standby, so none would sign");
    }
    return survey;
  }
}
