package io.github.dkim2j.settings;

import io.github.dkim2j.KeySource;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.keys.KeyRing;
import io.github.dkim2j.message.Domain;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A fixed set of keys, surveyed once so that each connect can review it cheaply. */
public final class ListedKeys implements KeySource {
  private static final Pattern IRREGULAR = Pattern.compile("_|(^|\\.)-|-(\\.|$)");

  private final KeyRing ring;
  private final Set<Domain> withRsa = new LinkedHashSet<>();
  private final Set<Domain> withoutOwnRsa = new LinkedHashSet<>();
  private final List<String> irregularNames = new ArrayList<>();

  /** See {@link KeySource#of}. */
  public ListedKeys(List<SigningKey> keys) {
    ring = new KeyRing(keys);
    for (SigningKey key : keys) {
      Domain domain = Domain.of(key.domain());
      (isClassicRsa(key) ? withRsa : withoutOwnRsa).add(domain);
      if (hasIrregularName(key)) {
        irregularNames.add(Domain.of(key.selector()) + "._domainkey." + domain);
      }
    }
    withoutOwnRsa.removeAll(withRsa);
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
        && IRREGULAR.matcher(key.selector() + "." + key.domain()).find();
  }

  Set<Domain> withRsa() {
    return withRsa;
  }

  Set<Domain> withoutOwnRsa() {
    return withoutOwnRsa;
  }

  List<String> irregularNames() {
    return irregularNames;
  }

  @Override
  public List<SigningKey> keysFor(String domain) {
    return ring.keysFor(domain);
  }

  @Override
  public String toString() {
    return ring.toString();
  }
}
