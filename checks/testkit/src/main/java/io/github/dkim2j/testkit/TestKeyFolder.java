package io.github.dkim2j.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A key folder for example.com, laid out as {@code keygen} does it. */
public final class TestKeyFolder {
  private TestKeyFolder() {}

  /** Writes both {@link TestKey}s, and returns the settings file that names them. */
  public static Path write(Path folder) throws IOException {
    StringBuilder settings = new StringBuilder();
    for (TestKey key : TestKey.values()) {
      Files.writeString(folder.resolve(key.selector() + ".pem"), key.pem());
      settings.append(
          """
          mail.dkim2.keys.%1$s.domain=example.com
          mail.dkim2.keys.%1$s.selector=%1$s
          mail.dkim2.keys.%1$s.key=%1$s.pem
          mail.dkim2.keys.%1$s.use=%2$s
          """
              .formatted(key.selector(), key == TestKey.RSA ? "dkim1" : "dkim2"));
    }
    return Files.writeString(folder.resolve("dkim2j.properties"), settings);
  }
}
