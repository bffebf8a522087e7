package io.github.dkim2j.message;

/**
 * The two obsolete forms of RFC 5322 section 4 at which some readers end the header: white space
 * before a colon (Python's email package), and a line of white space alone (Jakarta Mail with
 * {@code mail.mime.ignorewhitespacelines}). Mending them changes no field's relaxed form.
 */
public final class ObsoleteLines {
  private ObsoleteLines() {}

  public static boolean hasSpaceBeforeColon(Field field) {
    return field.octets().charAt(field.key().length()) != ':';
  }

  private static boolean hasBlankLine(Field field) {
    String octets = field.octets();
    for (int lf = octets.indexOf('\n'); lf >= 0; lf = octets.indexOf('\n', lf + 1)) {
      if (looksEmpty(octets, lf + 1)) {
        return true;
      }
    }
    return false;
  }

  /** Returns a field that has neither, and the same relaxed form. */
  public static Field mend(Field field) {
    if (field.isStray() || !(hasSpaceBeforeColon(field) || hasBlankLine(field))) {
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
