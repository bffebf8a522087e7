package io.github.dkim2j.keys;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.message.Domain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A fixed set of keys, surveyed once so that each connect can review it cheaply. */
public final class KeyRing implements KeySource {

  private final Map<String, List<SigningKey>> byDomain = new TreeMap<>();
  private final Set<Domain> withRsa = new LinkedHashSet<>();
  private final Set<Domain> withoutOwnRsa = new LinkedHashSet<>();
  private final List<String> irregularNames = new ArrayList<>();

  /** See {@link KeySource#of}. */
  public KeyRing(List<SigningKey> keys) {
    Set<String> names = new HashSet<>();
    for (SigningKey key : keys) {
      Domain domain = Signatory.name("domain", key.domain());
      String name = Signatory.name("selector", key.selector()) + "._domainkey." + domain;
      if (!names.add(name)) {
        throw new Dkim2Exception("two keys are named " + name + ": give each its own selector");
      }
      byDomain.computeIfAbsent(domain.name(), unused -> new ArrayList<>()).add(key);
      (isClassicRsa(key) ? withRsa : withoutOwnRsa).add(domain);
      if (hasIrregularName(key)) {
        irregularNames.add(name);
      }
    }
    withoutOwnRsa.removeAll(withRsa);
  }

  public static boolean makesDkim1(SigningKey key) {
    return key.use() != SigningKey.Use.DKIM2 && key.algorithm() != SigningKey.Algorithm.MLDSA44;
  }

  /** Tells whether a key makes the only classic signature that most mailbox providers verify. */
  public static boolean isClassicRsa(SigningKey key) {
    return key.use() != SigningKey.Use.DKIM2 && key.algorithm() == SigningKey.Algorithm.RSA;
  }

  /**
   * Tells whether a key makes DKIM2 under a name that DNS allows, but RFC 5321's Domain does not.
   */
  public static boolean hasIrregularName(SigningKey key) {
    return key.use() != SigningKey.Use.DKIM1
        && !(Domain.of(key.selector()).isRegular() && Domain.of(key.domain()).isRegular());
  }

  public Stream<SigningKey> all() {
    return byDomain.values().stream().flatMap(List::stream);
  }

  public Set<Domain> withRsa() {
    return withRsa;
  }

  public Set<Domain> withoutOwnRsa() {
    return withoutOwnRsa;
  }

  public List<String> irregularNames() {
    return irregularNames;
  }

  @Override
  public List<SigningKey> keysFor(String domain) {
    List<SigningKey> keys = new ArrayList<>(byDomain.getOrDefault(domain, List.of()));
    keys.replaceAll(Keys::snapshot);
    return Collections.unmodifiableList(keys);
  }

  @Override
  public String toString() {
    return "keys for " + String.join(", ", byDomain.keySet());
  }
}
