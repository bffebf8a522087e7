package io.github.dkim2j.cdi.configuration;

import java.util.Optional;
import java.util.Set;

/** Where an application keeps its settings. */
public interface SettingSource {
  /** Returns the names that can be listed, those of the environment in its own spelling. */
  Set<String> names();

  /** Returns a value that is not blank, also if the environment has it in its own spelling. */
  Optional<String> get(String name);

  /** Returns MicroProfile Config where it is present, and else the JVM's own sources. */
  static SettingSource of(ClassLoader application) {
    return OptionalLibraries.has("org.eclipse.microprofile.config.Config")
            && MicroProfileSource.isPresent()
        ? new MicroProfileSource(application)
        : new JvmSource(System.getProperties(), System.getenv());
  }
}
