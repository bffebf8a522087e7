package io.github.dkim2j.chain;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.Text;
import java.util.ArrayList;
import java.util.List;

/** Writes the envelope as the readable fields of draft-moccia-dkim2-deployment-profile. */
public final class EnvelopeFields {
  public static final String MAIL_FROM = "DKIM2-Sig-mf";
  public static final String RCPT_TO = "DKIM2-Sig-rt";

  private EnvelopeFields() {}

  /** Returns the sender's field, then one for each recipient. No address is long enough to fold. */
  public static List<Field> of(int hop, Mailbox mailFrom, List<Recipient> recipients) {
    List<Field> fields = new ArrayList<>(recipients.size() + 1);
    fields.add(Field.of(MAIL_FROM, "i=" + hop + address(mailFrom)));
    for (Recipient recipient : recipients) {
      fields.add(
          Field.of(RCPT_TO, "i=" + hop + "; v=" + fields.size() + address(recipient.mailbox())));
    }
    return List.copyOf(fields);
  }

  private static String address(Mailbox mailbox) {
    return "; addr=" + Text.toOctets(mailbox.address());
  }
}
