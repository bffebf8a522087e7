package io.github.dkim2j.chain;

import io.github.dkim2j.message.Mailbox;
import java.util.ArrayList;
import java.util.List;

/**
 * One RCPT TO.
 *
 * @param hidden whether the other recipients must not learn of it
 */
public record Recipient(Mailbox mailbox, boolean hidden) {
  public static List<Mailbox> mailboxes(List<Recipient> recipients) {
    List<Mailbox> mailboxes = new ArrayList<>(recipients.size());
    for (Recipient recipient : recipients) {
      mailboxes.add(recipient.mailbox());
    }
    return mailboxes;
  }
}
