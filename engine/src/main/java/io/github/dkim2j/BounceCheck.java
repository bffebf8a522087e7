package io.github.dkim2j;

import io.github.dkim2j.bounce.BounceAuthentication;
import io.github.dkim2j.bounce.BounceVerdict;
import io.github.dkim2j.message.Domain;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The verdict on an incoming bounce. Immutable. */
public final class BounceCheck {
  /** The first fault that was found, or that there was none. */
  public enum Reason {
    /** A domain that we sent to made it, and it returns a message that we signed. */
    AUTHENTIC,
    /** DNS gave no answer. Try again later. */
    TEMPORARY,
    /** The bounce's own signature is missing or does not verify. */
    UNVERIFIED,
    /** Its maker did not sign it as a bounce, or it is not a delivery report with three parts. */
    NOT_A_BOUNCE,
    /** The message in it does not verify. */
    RETURNED_MESSAGE_UNVERIFIED,
    /** The message in it was last signed by someone else, or the return address is another. */
    NOT_OURS,
    /** Its maker speaks for no domain that we sent the message to, or another hop changed it. */
    WRONG_REPORTER
  }

  /**
   * What a bounce says of one recipient.
   *
   * @param recipient one that we signed the message for, in a domain that the reporter speaks for
   * @param action such as {@code failed} or {@code delayed}
   * @param status an enhanced status code, such as {@code 5.1.1}
   */
  public record Report(String recipient, String action, String status) {}

  private final BounceVerdict verdict;

  private BounceCheck(BounceVerdict verdict) {
    this.verdict = verdict;
  }

  /**
   * Authenticates a bounce.
   *
   * @param ownDomains every domain that we sign with
   * @throws IOException only if spooling fails
   */
  public static BounceCheck of(IncomingMessage bounce, String... ownDomains) throws IOException {
    Set<Domain> own = Stream.of(ownDomains).map(Domain::of).collect(Collectors.toSet());
    return new BounceCheck(
        new BounceAuthentication(bounce.received(), bounce.verifier()::verifyReturned, own).run());
  }

  public boolean isAuthentic() {
    return reason() == Reason.AUTHENTIC;
  }

  public Reason reason() {
    return verdict.reason();
  }

  /** Returns the verdict in one line without control characters. */
  public String text() {
    return verdict.text();
  }

  /** Returns what the bounce reports. It is empty unless the bounce is authentic. */
  public List<Report> reports() {
    return verdict.reports();
  }

  /** Returns the Message-ID of the message that bounced, if the bounce is authentic. */
  public Optional<String> messageId() {
    return verdict.messageId();
  }

  /**
   * Returns a bounce for the hop before us, with our changes undone and nothing of where we sent
   * the message. It is empty unless this bounce is authentic, reports a failure, and concerns a
   * message that we forwarded for a sender that is not null.
   */
  public Optional<Bounce> passBack() {
    return verdict.passBack().map(Bounce::new);
  }

  @Override
  public String toString() {
    return text();
  }
}
