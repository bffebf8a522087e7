package io.github.dkim2j;

import io.github.dkim2j.message.Spool;
import io.github.dkim2j.send.ReceivedMessage;
import io.github.dkim2j.verify.VerifiedInput;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;

/**
 * A message as it was received, with its envelope and its verdict. Forwarding and bouncing start
 * from it. Its octets may lie in a temporary file until it is closed. Not thread-safe.
 */
public final class IncomingMessage implements AutoCloseable {
  private final Dkim2Verifier verifier;
  private final Spool octets;
  private final Envelope envelope;
  private final Verification verification;
  private final Instant readAt;

  private IncomingMessage(
      Dkim2Verifier verifier, Spool octets, Envelope envelope, Verification verification) {
    this.verifier = verifier;
    this.octets = octets;
    this.envelope = envelope;
    this.verification = verification;
    this.readAt = verifier.now();
  }

  /**
   * Reads a message to its end, and verifies it. The stream is left open.
   *
   * @throws IOException only if reading or spooling fails: a bad message has a verdict
   */
  public static IncomingMessage read(Dkim2Verifier verifier, InputStream message, Envelope envelope)
      throws IOException {
    Spool octets = new Spool();
    try {
      message.transferTo(octets);
      Verification verification =
          message instanceof VerifiedInput known
              ? known.verification()
              : verifier.verify(octets.open(), envelope);
      return new IncomingMessage(verifier, octets, envelope, verification);
    } catch (IOException | RuntimeException | Error e) {
      octets.close();
      throw e;
    }
  }

  public Envelope envelope() {
    return envelope;
  }

  public Verification verification() {
    return verification;
  }

  /** Returns a new stream over the octets, which works until this message is closed. */
  public InputStream open() {
    return octets.open();
  }

  ReceivedMessage received() {
    return new ReceivedMessage(envelope, verification, octets::open);
  }

  Instant readAt() {
    return readAt;
  }

  Dkim2Verifier verifier() {
    return verifier;
  }

  @Override
  public void close() {
    octets.close();
  }
}
