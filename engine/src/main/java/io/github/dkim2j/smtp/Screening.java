package io.github.dkim2j.smtp;

import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.send.Submission;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the addresses of a send that cannot be put to this server, before any is. */
final class Screening {
  private Screening() {}

  /**
   * Returns the usable recipients, and notes the others in the report. It returns none if the send
   * must not start.
   */
  static Set<Mailbox> usable(
      List<String> addresses,
      Submission message,
      SmtpLink link,
      boolean partial,
      DeliveryStatus report) {
    Set<Mailbox> usable = new LinkedHashSet<>();
    boolean stop = false;
    for (String address : addresses) {
      Optional<String> objection;
      try {
        Mailbox mailbox = Mailbox.of(address);
        objection = message.objectionTo(mailbox).or(() -> encodingObjection(mailbox, link));
        if (objection.isEmpty()) {
          usable.add(mailbox);
          report.addressed(address, mailbox);
        }
      } catch (IllegalArgumentException e) {
        objection = Optional.of(String.valueOf(e.getMessage()));
      }
      if (objection.isPresent()) {
        report.objected(address, objection.get());
        // A line break is an attempt at injection, which may have reached the header as well.
        stop |= !partial || address.contains("\r") || address.contains("\n");
      }
    }
    return stop ? Set.of() : usable;
  }

  static Optional<String> encodingObjection(Mailbox mailbox, SmtpLink link) {
    return mailbox.needsUtf8() && !link.offers("SMTPUTF8")
        ? Optional.of(
            Text.quote(mailbox.address()) + " needs SMTPUTF8, which the server does not offer")
        : Optional.empty();
  }
}
