package io.github.dkim2j.send;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.settings.Settings;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Works out what {@code mode=sign} would do with a message. It runs the code of a real send and
 * throws the signatures away, so it also finds a key that cannot sign.
 */
public final class Forecast {
  /** Starts the send that is not made, as with {@link Submission#of}. */
  public interface Rehearsal {
    Submission submit() throws IOException;
  }

  private Forecast() {}

  /**
   * Returns the forecast, which has no copies if the message would be refused. It does not throw.
   *
   * @param messageId that of the message which really leaves, or empty
   * @param extensionOffered whether the relay offers {@code DKIM2}
   */
  public static SendSummary of(
      Settings settings,
      String messageId,
      List<String> addresses,
      boolean extensionOffered,
      Rehearsal rehearsal) {
    try (Submission submission = rehearsal.submit()) {
      List<Mailbox> recipients =
          addresses.stream().flatMap(address -> Mailbox.parse(address).stream()).toList();
      if (recipients.size() < addresses.size()
          || recipients.stream().map(submission::objectionTo).anyMatch(Optional::isPresent)) {
        throw new UnsignableException(
            Obstacle.Kind.BAD_RECIPIENT, "a recipient is malformed, or has no domain");
      }
      boolean withParameters =
          extensionOffered
              && settings.esmtp() != Settings.Esmtp.OFF
              && submission.canSignParameters();
      if (settings.esmtp() == Settings.Esmtp.REQUIRE && !withParameters) {
        throw new Dkim2Exception("mail.dkim2.esmtp is require, but DKIM2RCPT cannot be used");
      }
      int copies = submission.plan(recipients, withParameters).size();
      SendSummary summary = submission.summary(copies);
      return new SendSummary(messageId, summary.keys(), copies, summary.obstacle());
    } catch (IOException | RuntimeException e) {
      return SendSummary.refused(messageId, e);
    }
  }
}
