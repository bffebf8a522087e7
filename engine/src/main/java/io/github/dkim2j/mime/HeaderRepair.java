package io.github.dkim2j.mime;

import io.github.dkim2j.message.AddressList;
import io.github.dkim2j.message.Dates;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.ObsoleteLines;
import io.github.dkim2j.message.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;

/** Makes, before signing, the changes to a message's header that a relay would make after it. */
final class HeaderRepair {
  /** Hidden recipients, and what Postfix or Exim would remove. */
  private static final Set<String> WITHHELD =
      Set.of(
          "bcc",
          "resent-bcc",
          "x-bcc",
          "return-path",
          "content-length",
          "envelope-to",
          "delivery-date",
          "dkim2-intended-mailfrom");

  private static final Set<String> ADDRESS_FIELDS =
      Set.of(
          "from",
          "sender",
          "reply-to",
          "to",
          "cc",
          "resent-from",
          "resent-sender",
          "resent-reply-to",
          "resent-to",
          "resent-cc",
          "errors-to",
          "return-receipt-to",
          "disposition-notification-to",
          "mail-followup-to");

  private HeaderRepair() {}

  static boolean isWithheld(Field field) {
    return WITHHELD.contains(field.key());
  }

  static boolean isSigned(Header header) {
    return header.has("DKIM-Signature") || header.has("DKIM2-Signature") || header.has("ARC-Seal");
  }

  /** Takes a header without its withheld fields. */
  static Header clean(Header header, FreezeRules rules) {
    boolean signed = isSigned(header);
    List<Field> fields = new ArrayList<>();
    for (Field written : header.fields()) {
      Field field = ObsoleteLines.mend(written);
      Consumer<String> onLongLine =
          flaw -> {
            if (rules.signed().test(field)) {
              rules.onFlaw().accept(flaw);
            }
          };
      fields.add(LongFields.fold(signed ? field : withPlainAddresses(field), onLongLine));
    }
    return new Header(fields);
  }

  /** Drops needless quotes, routes and final dots, and writes domains as A-labels. Case is kept. */
  private static Field withPlainAddresses(Field field) {
    if (!ADDRESS_FIELDS.contains(field.key())) {
      return field;
    }
    String value = field.value();
    StringBuilder out = new StringBuilder();
    int copied = 0;
    for (AddressList.Member member : AddressList.members(field)) {
      Optional<String> plain =
          member
              .mailbox()
              .filter(Mailbox::isQualified)
              .map(mailbox -> Text.toOctets(mailbox.address()));
      if (plain.isPresent()
          && !plain.get().equalsIgnoreCase(value.substring(member.start(), member.end()))) {
        out.append(value, copied, member.start()).append(plain.get());
        copied = member.end();
      }
    }
    return copied == 0
        ? field
        : field.withValue(out.append(value, copied, value.length()).toString());
  }

  static Header complete(Header header, Mailbox sender, Instant now) {
    List<Field> missing = missing(header, "", sender, now);
    Header complete = missing.isEmpty() ? header : new Header(missing).prepend(header.fields());
    boolean resent = header.has(field -> field.key().startsWith("resent-"));
    return resent ? complete.prepend(missing(complete, "Resent-", sender, now)) : complete;
  }

  private static List<Field> missing(Header header, String prefix, Mailbox sender, Instant now) {
    List<Field> added = new ArrayList<>();
    if (!header.has(prefix + "Date")) {
      added.add(Field.of(prefix + "Date", Dates.format(now)));
    }
    if (!header.has(prefix + "From")) {
      author(header, sender)
          .ifPresent(
              author -> added.add(Field.of(prefix + "From", Text.toOctets(author.address()))));
    }
    if (!header.has(prefix + "Message-ID")) {
      String host =
          author(header, sender).flatMap(Mailbox::domain).map(Domain::name).orElse("localhost");
      added.add(Field.of(prefix + "Message-ID", "<" + UUID.randomUUID() + "@" + host + ">"));
    }
    return added;
  }

  private static Optional<Mailbox> author(Header header, Mailbox sender) {
    return sender.isNull()
        ? AddressList.mailboxes(header.all("From")).stream().findFirst()
        : Optional.of(sender);
  }
}
