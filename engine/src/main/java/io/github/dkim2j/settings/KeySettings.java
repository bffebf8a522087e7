package io.github.dkim2j.settings;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.keys.KeyLocation;
import io.github.dkim2j.keys.KeyRing;
import io.github.dkim2j.keys.Keys;
import io.github.dkim2j.message.Domain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Loads the configured keys, and checks that together they can do what is asked. */
final class KeySettings {
  /** Verifiers refuse a field with more signatures. */
  private static final int MAX_DKIM2_KEYS = Limits.DEFAULTS.signatures();

  private KeySettings() {}

  /** Loads the keys that sign. A sender opens no others, so that they cannot stop its mail. */
  static List<ConfiguredKey> load(Sources sources, ClassLoader loader, boolean standbyToo) {
    List<ConfiguredKey> keys = new ArrayList<>();
    for (String group : groups(sources)) {
      if (sources.get(group + "retired").map(Setting::instant).isEmpty()
          && (standbyToo || !sources.flag(group + "standby", false))) {
        keys.add(load(sources, group, loader));
      }
    }
    refuseDuplicates(keys);
    return List.copyOf(keys);
  }

  static List<RetiredKey> retired(Sources sources) {
    List<RetiredKey> keys = new ArrayList<>();
    for (String group : groups(sources)) {
      sources
          .get(group + "retired")
          .ifPresent(
              since ->
                  keys.add(
                      new RetiredKey(
                          SettingNames.PREFIX + group,
                          required(sources, group, "domain").domain(),
                          selector(required(sources, group, "selector")),
                          since.instant())));
    }
    return List.copyOf(keys);
  }

  private static List<String> groups(Sources sources) {
    List<String> groups = new ArrayList<>(sources.keyGroups());
    if (SettingNames.OF_A_KEY.stream().anyMatch(part -> sources.get(part).isPresent())) {
      groups.add(0, "");
    }
    return groups;
  }

  private static ConfiguredKey load(Sources sources, String group, ClassLoader loader) {
    Domain domain = required(sources, group, "domain").domain();
    String selector = selector(required(sources, group, "selector"));
    Setting location = required(sources, group, "key");
    String where = location.text();
    char[] password = sources.get(group + "key-password").map(Setting::password).orElse(null);
    SigningKey key =
        blaming(
            location,
            () ->
                Keys.named(
                    domain.name(),
                    selector,
                    KeyLocation.open(where, password, loader, sources::variable)));
    return new ConfiguredKey(
        SettingNames.PREFIX + group,
        sources.get(group + "use").map(use -> restrict(key, use)).orElse(key),
        sources.flag(group + "standby", false));
  }

  private static SigningKey restrict(SigningKey key, Setting setting) {
    SigningKey.Use use = setting.choice(SigningKey.Use.class);
    return blaming(setting, () -> key.withUse(use));
  }

  private static SigningKey blaming(Setting setting, Supplier<SigningKey> step) {
    try {
      return step.get();
    } catch (Dkim2Exception e) {
      throw new Dkim2Exception(setting.label() + ": " + e.getMessage());
    }
  }

  private static String selector(Setting setting) {
    String selector = setting.domain().name();
    if ((selector + ".").contains("._domainkey.")) {
      throw setting.error("must be only what comes before ._domainkey in the record's name");
    }
    return selector;
  }

  private static Setting required(Sources sources, String group, String part) {
    return sources
        .get(group + part)
        .orElseThrow(
            () -> {
              Setting given =
                  SettingNames.OF_A_KEY.stream()
                      .flatMap(other -> sources.get(group + other).stream())
                      .findFirst()
                      .orElseThrow();
              return new Dkim2Exception(
                  SettingNames.PREFIX
                      + group
                      + part
                      + " is missing: "
                      + given
                      + " is set, and a key needs domain, selector and key");
            });
  }

  private static void refuseDuplicates(List<ConfiguredKey> keys) {
    Map<String, ConfiguredKey> byName = new HashMap<>();
    for (ConfiguredKey key : keys) {
      ConfiguredKey other = byName.put(key.key().toString(), key);
      if (other != null) {
        throw new Dkim2Exception(
            other.prefix()
                + "selector and "
                + key.prefix()
                + "selector both name "
                + key.key()
                + ": give each key its own selector");
      }
    }
  }

  /**
   * Checks that each domain has keys for the signature that its mail depends on. It needs none of
   * its own if it only lends the other signature to a domain above or below it.
   */
  static void checkUses(List<ConfiguredKey> keys, boolean dkim2) {
    Map<Domain, Integer> counts = new LinkedHashMap<>();
    for (ConfiguredKey entry : keys) {
      if (dkim2 ? entry.key().use() != SigningKey.Use.DKIM1 : KeyRing.makesDkim1(entry.key())) {
        counts.merge(Domain.of(entry.key().domain()), 1, Integer::sum);
      }
    }
    for (ConfiguredKey entry : keys) {
      Domain domain = Domain.of(entry.key().domain());
      int count = counts.getOrDefault(domain, 0);
      if (count == 0
          && counts.keySet().stream().noneMatch(other -> KnownKeys.align(domain, other))) {
        throw new Dkim2Exception(
            dkim2
                ? "no key of "
                    + domain
                    + " may sign DKIM2: add one, set "
                    + entry.prefix()
                    + "use=both, or set mail.dkim2.dkim2=false"
                : "mail.dkim2.dkim2 is false, and no key of "
                    + domain
                    + " may sign DKIM1: add an RSA key with use=dkim1 or use=both");
      }
      if (dkim2 && count > MAX_DKIM2_KEYS) {
        throw new Dkim2Exception(
            domain
                + " has "
                + count
                + " DKIM2 keys under mail.dkim2.keys, and verifiers take at most "
                + MAX_DKIM2_KEYS
                + ": remove some");
      }
    }
  }
}
