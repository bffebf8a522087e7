package io.github.dkim2j.testkit;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;

/** Things that a test needs from outside the project. Missing, they skip it, or fail it in CI. */
public final class Outside {
  private Outside() {}

  /** Returns the project's top folder. */
  public static Path root() {
    return Path.of(System.getProperty("dkim2j.root", "..")).toAbsolutePath().normalize();
  }

  /**
   * Returns a file or folder of the reference material that lies beside the project. A clone cannot
   * install that, so without any of it the test is skipped in CI too, and the build ends with a
   * warning.
   */
  public static Path shared(String name) {
    Path folder = root().resolveSibling("shared");
    Assumptions.assumeTrue(Files.exists(folder), "../shared is missing");
    Path path = folder.resolve(name);
    require(Files.exists(path), "../shared/" + name);
    return path;
  }

  /** Returns a program on the {@code PATH}. */
  public static Path program(String name) {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv().getOrDefault("PATH", ""))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name);
    return found.orElseThrow();
  }

  /** Goes on only if the named thing is present. */
  public static void require(boolean present, String what) {
    if (!present && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(what + " is missing, and CI skips nothing");
    }
    Assumptions.assumeTrue(present, what + " is missing");
  }
}
