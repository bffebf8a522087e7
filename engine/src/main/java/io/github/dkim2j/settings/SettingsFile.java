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
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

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
    FileVersion version = read(file);
    if (version.fault().isPresent()) {
      throw new Dkim2Exception(version.fault().get());
    }
    Properties properties = new Properties();
    properties.putAll(version.values());
    return properties;
  }

  static FileVersion read(Path file) {
    String subject = "the settings file " + Text.printable(file.toString());
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(MAX_SIZE + 1);
      return content.length > MAX_SIZE
          ? FileVersion.unreadable(subject + " is over 16 MiB")
          : parse(SavedText.decode(content), file, subject);
    } catch (NoSuchFileException e) {
      return FileVersion.unreadable(subject + " does not exist");
    } catch (IOException e) {
      return FileVersion.unreadable(
          subject
              + (Files.isDirectory(file)
                  ? " is a folder: name the dkim2j.properties in it"
                  : " cannot be read: "
                      + (e instanceof AccessDeniedException
                          ? "permission denied"
                          : e.getMessage())));
    }
  }

  private static FileVersion parse(String text, Path file, String subject) throws IOException {
    Map<String, String> values;
    Optional<String> fault;
    try {
      values = values(tidy(text));
      fault = resolveKeys(values, requireNonNull(file.toAbsolutePath().getParent()));
    } catch (IllegalArgumentException e) {
      values = values(text.replace("\\", "\\\\"));
      fault =
          Optional.of(subject + " has a \\u without four hex digits: write each backslash twice");
    }
    return new FileVersion(values, fault, text.endsWith("\n"));
  }

  private static Map<String, String> values(String text) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    new Properties() {
      private static final long serialVersionUID = 1;

      @Override
      public synchronized @Nullable Object put(Object name, Object value) {
        return values.put((String) name, (String) value);
      }
    }.load(new StringReader(text));
    return values;
  }

  /** Most files need nothing, and the patterns would slow the agent's start. */
  private static String tidy(String text) {
    boolean plain = Text.isAscii(text) && !text.contains("\\") && !text.contains("-----BEGIN");
    return plain ? text : PastedText.tidy(text);
  }

  /** Returns the first fault. */
  private static Optional<String> resolveKeys(Map<String, String> values, Path folder) {
    for (Map.Entry<String, String> entry : values.entrySet()) {
      String name = entry.getKey();
      if (KEY.matcher(name).matches()) {
        try {
          entry.setValue(KeyLocation.resolve(new Setting(name, entry.getValue()).text(), folder));
        } catch (Dkim2Exception e) {
          return Optional.of(name + ": " + e.getMessage());
        }
      }
    }
    return Optional.empty();
  }
}
