package io.github.dkim2j.agent;

import io.github.dkim2j.testkit.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The JDKs that the agent is tested on. */
enum Jdk {
  JDK_8("8"),
  JDK_11("11"),
  JDK_17("17"),
  JDK_25("25");

  private static final List<Path> USUAL_FOLDERS =
      List.of(
          running().resolve("..").normalize(),
          Path.of("/usr/lib/jvm"),
          Path.of("/Library/Java/JavaVirtualMachines"),
          Path.of(System.getProperty("user.home"), ".sdkman/candidates/java"));

  private final String version;

  Jdk(String version) {
    this.version = version;
  }

  static Path running() {
    return Path.of(System.getProperty("java.home"));
  }

  boolean isBefore17() {
    return Integer.parseInt(version) < 17;
  }

  Path home() throws IOException {
    return isBefore17() ? named() : found();
  }

  private Path named() {
    String variable = "JAVA" + version + "_HOME";
    String home = System.getenv(variable);
    Outside.require(home != null, "JDK " + version + " (set " + variable + ")");
    return Path.of(home);
  }

  /** Looks at this JVM, at {@code JAVA_HOME_25_X64} and the like, and in the usual folders. */
  private Path found() throws IOException {
    List<Path> candidates = new ArrayList<>(List.of(running()));
    System.getenv()
        .forEach(
            (name, value) -> {
              if (name.startsWith("JAVA_HOME_" + version)) {
                candidates.add(Path.of(value));
              }
            });
    for (Path folder : USUAL_FOLDERS) {
      for (Path installed : ClassPath.filesIn(folder)) {
        candidates.addAll(List.of(installed, installed.resolve("Contents/Home")));
      }
    }
    for (Path home : candidates) {
      Path release = home.resolve("release");
      if (Files.exists(release)
          && Files.readString(release).contains("JAVA_VERSION=\"" + version)) {
        return home;
      }
    }
    Outside.require(false, "JDK " + version + " (set JAVA_HOME_" + version + ")");
    throw new AssertionError();
  }
}
