package io.github.dkim2j.receiver.policy;

import io.github.dkim2j.Verification;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Text;

/** Authentication-Results in one host's name. */
public record ResultsField(Domain hostname) {
  private static final String NAME = "Authentication-Results";

  public Field of(Verification verification) {
    return Field.of(NAME, verification.authenticationResults(hostname.name()));
  }

  /** Tells whether a field that came from outside claims to be ours (RFC 8601 section 5). */
  public boolean isForged(Field field) {
    return field.is(NAME)
        && AuthservId.readings(Text.fromOctets(field.unfolded())).stream()
            .flatMap(name -> Domain.parse(name).stream())
            .anyMatch(hostname::equals);
  }
}
