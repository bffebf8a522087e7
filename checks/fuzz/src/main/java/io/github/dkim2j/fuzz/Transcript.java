package io.github.dkim2j.fuzz;

import static io.github.dkim2j.fuzz.Invariants.require;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * A second reading of an SMTP session, from the server's side. It shares no code with the first.
 */
final class Transcript {
  private Transcript() {}

  /** Returns each recipient, once for each copy that the server accepted for it. */
  static List<String> delivered(String commands, String replies) {
    Iterator<Integer> codes = codes(replies).iterator();
    Iterator<String> lines = commands.lines().iterator();
    List<String> delivered = new ArrayList<>();
    List<String> recipients = new ArrayList<>();
    boolean inTransaction = false;
    next(codes);
    while (lines.hasNext()) {
      String command = lines.next();
      int code = next(codes);
      if (command.startsWith("MAIL ")) {
        recipients.clear();
        inTransaction = code / 100 == 2;
      } else if (command.startsWith("RCPT ") && inTransaction && code / 100 == 2) {
        recipients.add(command.substring(command.indexOf('<') + 1, command.indexOf('>')));
      } else if (command.equals("DATA") && code == 354 && readCopy(lines, recipients)) {
        if (next(codes) / 100 == 2) {
          delivered.addAll(recipients);
        }
        recipients.clear();
      }
    }
    return delivered;
  }

  /** Tells whether the copy came to its dot. */
  private static boolean readCopy(Iterator<String> lines, List<String> recipients) {
    boolean empty = true;
    while (lines.hasNext()) {
      String line = lines.next();
      if (line.equals(".")) {
        require(!empty || recipients.isEmpty(), "nobody is sent an empty message");
        return true;
      }
      empty = false;
      require(
          !line.contains("hid@") || recipients.equals(List.of("hid@c.test")),
          "only its own copy names a hidden recipient");
    }
    return false;
  }

  private static int next(Iterator<Integer> codes) {
    return codes.hasNext() ? codes.next() : -1;
  }

  /** A reply ends at a line with no hyphen in its fourth place, and has its first line's code. */
  private static List<Integer> codes(String replies) {
    List<Integer> codes = new ArrayList<>();
    StringBuilder reply = new StringBuilder();
    for (String line : replies.lines().toList()) {
      reply.append(line).append('\n');
      if (!line.startsWith("-", 3)) {
        boolean numbered = reply.toString().matches("(?s)\\d{3}.*");
        codes.add(numbered ? Integer.parseInt(reply.substring(0, 3)) : -1);
        reply.setLength(0);
      }
    }
    return codes;
  }
}
