package io.github.dkim2j.cdi.configuration;

import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;

/** The system properties, then the environment. */
final class JvmSource implements SettingSource {
  private final Properties system;
  private final Map<String, String> environment;

  JvmSource(Properties system, Map<String, String> environment) {
    this.system = system;
    this.environment = environment;
  }

  @Override
  public Set<String> names() {
    Set<String> names = new HashSet<>(system.stringPropertyNames());
    names.addAll(environment.keySet());
    return names;
  }

  @Override
  public Optional<String> get(String name) {
    return Stream.of(
            system.getProperty(name, ""), environment.getOrDefault(Variables.spell(name), ""))
        .filter(value -> !value.isBlank())
        .findFirst();
  }
}
