package io.github.dkim2j.receiver.smtp;

import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.Spool;
import io.github.dkim2j.message.SyntaxException;
import java.io.IOException;

/** Ends a mail loop by counting Received fields (RFC 5321 section 6.3). */
final class MailLoop {
  private static final int MAX_RECEIVED = 100;

  private MailLoop() {}

  static void check(Spool message) throws Rejected {
    if (receivedFields(message) > MAX_RECEIVED) {
      throw new Rejected(
          "554 5.4.6 Mail loop: the message has more than " + MAX_RECEIVED + " Received fields");
    }
  }

  private static int receivedFields(Spool message) {
    try {
      return HeaderReader.readAsServer(message.open(), HeaderReader.DEFAULT_LIMIT)
          .header()
          .all("Received")
          .size();
    } catch (IOException | SyntaxException e) {
      // The intake reads the header next, and answers for this.
      return 0;
    }
  }
}
