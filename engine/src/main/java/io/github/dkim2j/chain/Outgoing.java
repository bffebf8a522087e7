package io.github.dkim2j.chain;

import io.github.dkim2j.keys.Signatory;
import io.github.dkim2j.message.Body;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Mailbox;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A frozen message, and all that signing it takes besides its recipients.
 *
 * @param keys at least one, all of one domain, with distinct selectors
 * @param relay the host that the message is handed to, if that is known
 * @param handover the keys of a From domain that first hands the message to the signing domain;
 *     none unless {@link Profile#handsOverAtFirstHop}
 */
public record Outgoing(
    Header header,
    Body body,
    Mailbox mailFrom,
    List<Signatory> keys,
    Instant time,
    SignatureOptions options,
    Optional<String> relay,
    List<Signatory> handover) {

  /** A message that one domain signs. */
  public Outgoing(
      Header header,
      Body body,
      Mailbox mailFrom,
      List<Signatory> keys,
      Instant time,
      SignatureOptions options,
      Optional<String> relay) {
    this(header, body, mailFrom, keys, time, options, relay, List.of());
  }

  /** Returns the signing domain. */
  public Domain domain() {
    return keys.get(0).domain();
  }
}
