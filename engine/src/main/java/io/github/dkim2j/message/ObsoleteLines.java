package io.github.dkim2j.message;

import java.util.Optional;

/**
 * The two obsolete forms of RFC 5322 section 4 at which some readers end the header: white space
 * before a colon (Python's email package), and a line of white space alone (Jakarta Mail with
 * {@code mail.mime.ignorewhitespacelines}). Neither changes a field's relaxed form, so anyone can
 * put them into a signed message.
 */
public final class ObsoleteLines {
  private ObsoleteLines() {}

  /** Says which of them a field has, if any. */
  public static Optional<String> in(Field field) {
    String octets = field.octets();
    if (octets.charAt(field.key().length()) != ':') {
      return Optional.of("white space before its colon");
    }
    for (int lf = octets.indexOf('\n'); lf >= 0; lf = octets.indexOf('\n', lf + 1)) {
      if (looksEmpty(octets, lf + 1)) {
        return Optional.of("a line of white space alone");
      }
    }
    return Optional.empty();
  }

  /** Returns a field that has neither, and the same relaxed form. */
  public static Field mend(Field field) {
    if (field.isStray() || in(field).isEmpty()) {
      return field;
    }
    String[] lines = field.value().split("\r\n", -1);
    StringBuilder out = new StringBuilder(field.name()).append(':').append(lines[0]);
    for (int i = 1; i < lines.length; i++) {
      if (!Text.trim(lines[i]).isEmpty()) {
        out.append(looksEmpty(lines[i], 0) ? "" : "\r\n").append(lines[i]);
      }
    }
    return Field.parse(out.toString()).orElseThrow();
  }

  /** Readers trim a line to tell, which takes control characters too. */
  private static boolean looksEmpty(String octets, int lineStart) {
    for (int i = lineStart; i < octets.length() && octets.charAt(i) != '\n'; i++) {
      if (octets.charAt(i) > ' ') {
        return false;
      }
    }
    return true;
  }
}
