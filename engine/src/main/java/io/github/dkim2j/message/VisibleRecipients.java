package io.github.dkim2j.message;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The addresses that a header shows to its readers. Every other recipient is a hidden one. */
public final class VisibleRecipients {
  private VisibleRecipients() {}

  /** Reads a header that still has any Resent-Bcc and X-BCC that its writer gave it. */
  public static Set<Mailbox> of(Header header) {
    Set<Mailbox> visible = new HashSet<>(AddressList.mailboxes(namingFields(header)));
    AddressList.mailboxes(header.all("X-BCC")).forEach(visible::remove);
    return visible;
  }

  private static List<Field> namingFields(Header header) {
    List<Field> resent = header.matching(field -> field.key().startsWith("resent-"));
    if (resent.isEmpty()) {
      return header.matching(field -> field.is("To") || field.is("Cc"));
    }
    // Only the newest block counts. A name that comes again starts an older one.
    Set<String> names = new HashSet<>();
    return resent.stream()
        .takeWhile(field -> names.add(field.key()))
        .filter(field -> field.is("Resent-To") || field.is("Resent-Cc"))
        .toList();
  }
}
