package io.github.dkim2j.cdi.configuration;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.settings.SettingNames;
import java.util.HashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.eclipse.microprofile.config.ConfigValue;
import org.eclipse.microprofile.config.spi.ConfigProviderResolver;

/** MicroProfile Config. No other class refers to it, since it is optional. */
final class MicroProfileSource implements SettingSource {
  private final Config config;
  private final Map<String, String> asListed = new HashMap<>();

  MicroProfileSource(ClassLoader application) {
    config = ConfigProvider.getConfig(application);
    for (String name : config.getPropertyNames()) {
      asListed.merge(SettingNames.withoutMark(name), name, MicroProfileSource::marked);
    }
  }

  private static String marked(String one, String other) {
    return one.length() > other.length() ? one : other;
  }

  /** The API can be there without an implementation. */
  static boolean isPresent() {
    try {
      return ConfigProviderResolver.instance() != null;
    } catch (IllegalStateException noImplementation) {
      return false;
    }
  }

  @Override
  public Set<String> names() {
    return Set.copyOf(asListed.keySet());
  }

  @Override
  public Optional<String> get(String name) {
    return value(name).or(() -> Optional.ofNullable(asListed.get(name)).flatMap(this::value));
  }

  private Optional<String> value(String name) {
    Optional<String> value = config.getOptionalValue(name, String.class);
    if (value.isEmpty() && isUnresolved(name)) {
      // Taken as unset, a demand for TLS would vanish in silence.
      throw new Dkim2Exception(
          Text.printable(name) + " holds a ${...} expression that nothing replaced");
    }
    return value.filter(text -> !text.isBlank());
  }

  private boolean isUnresolved(String name) {
    try {
      ConfigValue found = config.getConfigValue(name);
      String raw = found.getRawValue();
      return found.getValue() == null && raw != null && raw.contains("${");
    } catch (NoSuchElementException unresolved) {
      return true;
    }
  }
}
