package io.github.dkim2j.chain;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Mailbox;
import java.util.List;
import java.util.Map;

/** Signs the copies of one message. */
@FunctionalInterface
public interface Stamper {
  /**
   * Signs one copy.
   *
   * @param withParameters whether each RCPT TO will carry {@code DKIM2RCPT}
   */
  Stamp stamp(List<Recipient> recipients, boolean withParameters);

  /**
   * What binds one copy to its envelope.
   *
   * @param fields to go on top of the header, in this order
   * @param parameters each recipient's {@code DKIM2RCPT=...}, or none if they were not asked for
   */
  record Stamp(List<Field> fields, Map<Mailbox, String> parameters) {}
}
