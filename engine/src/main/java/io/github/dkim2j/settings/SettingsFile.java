package io.github.dkim2j.settings;

import static java.util.Objects.requireNonNull;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.keys.KeyLocation;
import io.github.dkim2j.message.SavedText;
import io.github.dkim2j.message.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Properties;
import java.util.regex.Pattern;

/** Reads a {@code .properties} file as people save it. */
public final class SettingsFile {
  private static final int MAX_SIZE = 16 << 20;
  static final String KEY_NAME = "mail\\.dkim2\\.(?:keys\\.[\\w.-]+\\.)?key";
  private static final Pattern KEY = Pattern.compile(KEY_NAME);

  private SettingsFile() {}

  /**
   * Returns every property in the file, unchecked. Relative key paths are resolved against the
   * file's folder.
   *
   * @throws Dkim2Exception if the file cannot be read
   */
  public static Properties load(Path file) {
    String subject = "the settings file " + Text.printable(file.toString());
    Properties properties = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(MAX_SIZE + 1);
      if (content.length > MAX_SIZE) {
        throw new Dkim2Exception(subject + " is over 16 MiB");
      }
      properties.load(new StringReader(tidy(SavedText.decode(content))));
    } catch (NoSuchFileException e) {
      throw new Dkim2Exception(subject + " does not exist", e);
    } catch (IOException e) {
      throw new Dkim2Exception(
          subject
              + " cannot be read: "
              + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage()),
          e);
    } catch (IllegalArgumentException e) {
      throw new Dkim2Exception(
          subject + " has a \\u without four hex digits: write each backslash twice", e);
    }
    resolveKeys(properties, requireNonNull(file.toAbsolutePath().getParent()));
    return properties;
  }

  /** Most files need nothing, and the patterns would slow the agent's start. */
  private static String tidy(String text) {
    boolean plain = Text.isAscii(text) && !text.contains("\\") && !text.contains("-----BEGIN");
    return plain ? text : PastedText.tidy(text);
  }

  private static void resolveKeys(Properties properties, Path folder) {
    for (String name : properties.stringPropertyNames()) {
      if (KEY.matcher(name).matches()) {
        try {
          properties.setProperty(
              name,
              KeyLocation.resolve(new Setting(name, properties.getProperty(name)).text(), folder));
        } catch (Dkim2Exception e) {
          throw new Dkim2Exception(name + ": " + e.getMessage());
        }
      }
    }
  }
}
