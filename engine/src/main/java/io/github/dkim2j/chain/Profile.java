package io.github.dkim2j.chain;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** One wire format of DKIM2. No code outside a profile's package asks which one it has. */
public interface Profile {
  /** Returns the value of {@code mail.dkim2.profile} that chooses the profile. */
  String name();

  /**
   * Reads the DKIM2 fields and checks their structure, or returns empty if the header is not signed
   * in this profile. Profiles are asked in turn. The first is {@code ietf}, which takes every
   * header with a Message-Instance or with a signature that lacks {@code bh=}, mixed chains
   * included.
   */
  Optional<Chain> read(Header header, Limits limits) throws Rejection;

  /** Tells whether our signature covers this field of a message's header. */
  boolean signs(Field field);

  /** Tells whether one copy can serve hidden recipients too, if RCPT TO carries the proofs. */
  default boolean sharesCopyWithParameters() {
    return false;
  }

  /** Tells whether a hop that names no recipients has left their choice to the next hop. */
  default boolean delegatesRecipients() {
    return false;
  }

  /** Tells whether the From domain can hand new mail to a MAIL FROM domain that is not under it. */
  default boolean handsOverAtFirstHop() {
    return false;
  }

  /** Tells whether a changed header shows as such, and not as a signature that fails. */
  default boolean hashesHeaderApart() {
    return false;
  }

  /**
   * Does the work that all copies of a message have in common.
   *
   * @throws Dkim2Exception if this profile cannot sign with these keys
   */
  Stamper prepare(Outgoing message) throws IOException;

  /**
   * Returns the copies in which a received message leaves SMTP, each recipient in exactly one. A
   * profile whose proofs travel in RCPT TO moves them into the header here.
   */
  default List<DeliveredCopy> handOver(Header header, Envelope envelope) {
    return List.of(new DeliveredCopy(header, envelope));
  }

  Relaying relaying();

  /** Returns the profile of the hop that {@link #relaying} adds. */
  default Profile successor() {
    return this;
  }
}
