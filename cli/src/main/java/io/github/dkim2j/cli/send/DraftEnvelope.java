package io.github.dkim2j.cli.send;

import io.github.dkim2j.Envelope;
import io.github.dkim2j.cli.files.MessageFile;
import io.github.dkim2j.cli.options.MessageArguments;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.message.AddressList;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.mime.FreezeRules;
import io.github.dkim2j.mime.FrozenMessage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Completes the envelope from the message's own fields. It never guesses, and drops nobody. */
final class DraftEnvelope {
  private DraftEnvelope() {}

  /**
   * Returns the envelope.
   *
   * @param configuredSender what {@code mail.smtp.from} says
   */
  static Envelope of(MessageArguments given, Optional<String> configuredSender, MessageFile message)
      throws IOException {
    message.requireSendable();
    Optional<String> sender = given.mailFrom().or(() -> configuredSender);
    List<String> recipients = given.recipients();
    try {
      if (sender.isPresent() && !recipients.isEmpty()) {
        return Envelope.of(sender.get(), recipients);
      }
      Header header = header(message);
      return Envelope.of(
          sender.orElseGet(() -> author(header)),
          recipients.isEmpty() ? addressees(header) : recipients);
    } catch (IllegalArgumentException e) {
      throw Failure.usage(Failure.explain(e));
    }
  }

  /** Reads the header with the signer's own parser, so that the two cannot disagree. */
  private static Header header(MessageFile message) throws IOException {
    try (FrozenMessage frozen =
        FrozenMessage.of(
            message::writeTo,
            new FreezeRules(field -> true, Optional.empty(), leftToTheSigner -> {}))) {
      Header header = frozen.withheld().prepend(frozen.header().fields());
      if (header.has(field -> field.key().startsWith("resent-"))) {
        throw Failure.usage(
            "the message has Resent- fields, so its envelope is not plain from its header: give --mail-from and --rcpt");
      }
      return header;
    }
  }

  private static String author(Header header) {
    List<String> authors = addresses(header, "From");
    if (authors.size() != 1) {
      throw Failure.usage(
          "the message has "
              + (authors.isEmpty() ? "no From address" : "several From addresses")
              + ": correct it, or give --mail-from");
    }
    return authors.get(0);
  }

  private static List<String> addressees(Header header) {
    List<String> all =
        Stream.of("To", "Cc", "Bcc").flatMap(name -> addresses(header, name).stream()).toList();
    if (all.isEmpty()) {
      throw Failure.usage("the message has no address in To, Cc or Bcc: add one, or give --rcpt");
    }
    // X-BCC only marks recipients as hidden, but whoever it names was surely meant to be one.
    if (!all.containsAll(addresses(header, "X-BCC"))) {
      throw Failure.usage(
          "X-BCC names somebody who is not in To, Cc or Bcc: add them to Bcc, or give --rcpt");
    }
    return all;
  }

  private static List<String> addresses(Header header, String name) {
    return header.all(name).stream()
        .flatMap(
            field ->
                AddressList.members(field).stream()
                    .map(member -> member.mailbox().orElseThrow(() -> malformed(field)).address()))
        .toList();
  }

  private static Failure malformed(Field field) {
    return Failure.usage(
        "the message's "
            + field.name()
            + " field has a malformed address: "
            + Text.quote(Text.fromOctets(field.unfolded())));
  }
}
