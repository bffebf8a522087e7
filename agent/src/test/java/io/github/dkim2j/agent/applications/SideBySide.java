package io.github.dkim2j.agent.applications;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs the {@link Mailer} once with each of several mail libraries, in one JVM. */
public final class SideBySide {
  private SideBySide() {}

  /** Takes the class paths, one to a line, and then the mailer's arguments. */
  public static void main(String[] arguments) throws Exception {
    for (String classPath : arguments[0].split("\n", -1)) {
      List<URL> jars = new ArrayList<>();
      for (String jar : classPath.split(File.pathSeparator, -1)) {
        jars.add(Path.of(jar).toUri().toURL());
      }
      ClassLoader loader =
          new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
      Thread.currentThread().setContextClassLoader(loader);
      Object rest = Arrays.copyOfRange(arguments, 1, arguments.length);
      loader
          .loadClass(SideBySide.class.getPackageName() + ".Mailer")
          .getMethod("main", String[].class)
          .invoke(null, rest);
    }
  }
}
