package io.github.dkim2j.settings;

import io.github.dkim2j.chain.Chain;
import io.github.dkim2j.message.Domain;
import java.time.Instant;

/** A key that has stopped signing. Its private half is no longer needed. */
public record RetiredKey(String prefix, Domain domain, String selector, Instant since) {
  public String name() {
    return selector + "._domainkey." + domain;
  }

  /** Returns when its last signature is too old for verifiers, so that its record may go. */
  public Instant neededUntil() {
    return since.plus(Chain.MAX_LIFETIME);
  }
}
