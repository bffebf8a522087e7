package io.github.dkim2j.cli.options;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.keys.Keys;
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
          "The settings. Default: ./"
              + USUAL_NAME
              + " if it exists. MAIL_DKIM2_* variables supply what it leaves out.")
  @Nullable Path file;

  public Optional<Path> file() {
    return Optional.ofNullable(file)
        .or(() -> Optional.of(Path.of(USUAL_NAME)).filter(Files::exists));
  }

  /** Returns the file's properties, once the settings and every key have proved usable. */
  public Properties load() {
    try {
      Properties properties = file().map(SettingsFile::load).orElseGet(Properties::new);
      if (SettingsReader.keys(properties, Keys.contextLoader()).isEmpty()) {
        throw Failure.usage(
            file()
                    .map(path -> path + " has no mail.dkim2 key settings")
                    .orElse("there is no " + USUAL_NAME + " here")
                + ": run dkim2j keygen DOMAIN, or name the settings with --config FILE");
      }
      SettingsReader.read(properties, Keys.contextLoader(), false);
      return properties;
    } catch (Dkim2Exception e) {
      throw Failure.usage(Failure.explain(e));
    }
  }
}
