package io.github.dkim2j.send;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.keys.KeyRing;
import io.github.dkim2j.keys.Scheme;
import io.github.dkim2j.keys.Signatory;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Finds the keys for one message among domains that are listed best first. It asks the source once
 * for each domain, so that all signatures see the same keys.
 */
final class KeyLookup {
  /** The most signatures in one field that verifiers take by default. */
  private static final int MAX_KEYS = Limits.DEFAULTS.signatures();

  private final KeySource source;
  private final Map<Domain, List<Signatory>> seen = new HashMap<>();

  KeyLookup(KeySource source) {
    this.source = source;
  }

  /** Returns the DKIM2 keys of the first domain that has any. */
  List<Signatory> dkim2(List<Domain> domains) {
    List<Signatory> keys = first(domains, key -> key.key().use() != SigningKey.Use.DKIM1);
    if (keys.size() > MAX_KEYS
        || keys.stream().map(Signatory::selector).distinct().count() < keys.size()) {
      throw new Dkim2Exception(
          "verifiers take at most "
              + MAX_KEYS
              + " keys, each with its own selector, but the key source gave "
              + keys);
    }
    return keys;
  }

  /** Returns the first RSA key for classic DKIM. A top-level domain's would align with nothing. */
  Optional<Signatory> rsa(List<Domain> domains) {
    List<Domain> registered =
        domains.stream().filter(domain -> domain.parent().isPresent()).toList();
    return first(registered, key -> KeyRing.isClassicRsa(key.key())).stream().findFirst();
  }

  /** As {@link #rsa}, but failing that returns the first key of any kind for classic DKIM. */
  Optional<Signatory> dkim1(List<Domain> domains) {
    return rsa(domains)
        .or(
            () ->
                first(domains, key -> KeyRing.makesDkim1(key.key())).stream()
                    .min(Comparator.comparing(key -> key.scheme() != Scheme.RSA_SHA256)));
  }

  private List<Signatory> first(List<Domain> domains, Predicate<Signatory> wanted) {
    for (Domain domain : domains) {
      List<Signatory> keys =
          seen.computeIfAbsent(domain, this::ask).stream().filter(wanted).toList();
      if (!keys.isEmpty()) {
        return keys;
      }
    }
    return List.of();
  }

  private List<Signatory> ask(Domain domain) {
    try {
      // A source that ignores its argument must not make us sign with the wrong domain.
      return source.keysFor(domain.name()).stream()
          .map(Signatory::of)
          .filter(key -> key.domain().equals(domain))
          .toList();
    } catch (Dkim2Exception e) {
      // By its cause, a milter tells this from a fault of the message.
      throw e.getCause() != null ? e : new Dkim2Exception(String.valueOf(e.getMessage()), e);
    } catch (RuntimeException e) {
      throw new Dkim2Exception(
          "the key source failed for " + domain + ": " + Text.printable(e.toString()), e);
    }
  }
}
