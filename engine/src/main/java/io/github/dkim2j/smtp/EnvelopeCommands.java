package io.github.dkim2j.smtp;

import io.github.dkim2j.message.MailLimits;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.send.Submission;
import io.github.dkim2j.send.Transaction;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Spells the MAIL and RCPT commands of one send. */
final class EnvelopeCommands {

  private final Submission message;
  private final SendOptions options;
  private final SmtpLink link;

  EnvelopeCommands(Submission message, SendOptions options, SmtpLink link) {
    this.message = message;
    this.options = options;
    this.link = link;
  }

  String mail(List<Mailbox> recipients) throws IOException {
    List<String> words = new ArrayList<>(List.of("MAIL FROM:" + message.mailFrom().path()));
    boolean utf8 =
        options.utf8()
            || message.mailFrom().needsUtf8()
            || recipients.stream().anyMatch(Mailbox::needsUtf8);
    if (utf8 && link.offers("SMTPUTF8") && !applicationGave("SMTPUTF8")) {
      words.add("SMTPUTF8");
    }
    if (message.isEightBit() && link.offers("8BITMIME") && !applicationGave("BODY=")) {
      words.add("BODY=8BITMIME");
    }
    words.addAll(options.mailParameters());
    return String.join(" ", words);
  }

  private boolean applicationGave(String parameter) {
    return (" " + String.join(" ", options.mailParameters()))
        .toUpperCase(Locale.ROOT)
        .contains(" " + parameter);
  }

  String rcpt(Mailbox recipient, Map<Mailbox, String> proofs) {
    List<String> words = new ArrayList<>(List.of("RCPT TO:" + recipient.path()));
    words.addAll(options.rcptParameters());
    Optional.ofNullable(proofs.get(recipient)).ifPresent(words::add);
    return String.join(" ", words);
  }

  /** A server that offers DKIM2 must take commands as long as the lines of a message. */
  boolean fit(Transaction copy) {
    return copy.recipients().stream()
        .allMatch(
            recipient ->
                Text.toOctets(rcpt(recipient, copy.parameters())).length() <= MailLimits.LINE);
  }
}
