package io.github.dkim2j.cdi.configuration;

/** Tells which optional libraries the application has. */
public final class OptionalLibraries {
  private OptionalLibraries() {}

  public static boolean has(String name) {
    try {
      Class.forName(name, false, OptionalLibraries.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | NoClassDefFoundError absent) {
      return false;
    }
  }
}
