package io.github.dkim2j.cli.check;

import io.github.dkim2j.cli.check.RecordFault.Problem;
import io.github.dkim2j.keys.KeyLocation;
import io.github.dkim2j.settings.ConfiguredKey;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** Finds keys that every user of the machine can read. Giving a group access is taken as meant. */
final class KeyFileAccess {
  private final Properties properties;
  private final Optional<Path> settingsFile;
  private final Map<String, String> environment;

  KeyFileAccess(
      Properties properties, Optional<Path> settingsFile, Map<String, String> environment) {
    this.properties = properties;
    this.settingsFile = settingsFile;
    this.environment = environment;
  }

  List<RecordFault> findings(ConfiguredKey key) {
    return holder(key.prefix() + "key").filter(KeyFileAccess::isWorldReadable).stream()
        .map(
            file ->
                new RecordFault(
                    Problem.READABLE_KEY,
                    "Every user of this machine may read "
                        + file
                        + ", which holds the private key.",
                    "Run chmod o-rwx on it. If somebody may have copied it, make a new key."))
        .toList();
  }

  private Optional<Path> holder(String setting) {
    if (KeyLocation.isKeyText(properties.getProperty(setting, ""))) {
      return settingsFile;
    }
    String variable = setting.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    return Stream.of(
            properties.getProperty(setting, ""),
            System.getProperty(setting, ""),
            environment.getOrDefault(variable, ""))
        .filter(location -> !location.isBlank())
        .limit(1)
        .map(location -> location.strip().replaceFirst("^file:", ""))
        .flatMap(location -> Stream.of(location, location.replaceFirst("#[^#]*$", "")))
        .map(File::new)
        .filter(File::isFile)
        .findFirst()
        .map(File::toPath);
  }

  private static boolean isWorldReadable(Path file) {
    try {
      return Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ);
    } catch (IOException | UnsupportedOperationException noSuchPermissions) {
      return false;
    }
  }
}
