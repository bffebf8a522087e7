package io.github.dkim2j.message;

/**
 * Builds a field of our own, and folds it only where the caller says that white space may go. A
 * line passes 78 octets only if it has no such place.
 */
public final class FieldWriter {
  private static final int WIDTH = 78;
  private static final int QUANTUM = 4;

  private final StringBuilder out = new StringBuilder(256);
  private int lineStart;

  /** The last place where a fold may go. It is used up once the line starts there or later. */
  private int gap;

  public FieldWriter(String name) {
    out.append(name).append(':');
  }

  /** Starts from what another has written, and leaves that one as it is. */
  public FieldWriter(FieldWriter start) {
    out.append(start.out);
    lineStart = start.lineStart;
    gap = start.gap;
  }

  /** Adds octets that must stay together, after a space or a fold. */
  public FieldWriter word(String octets) {
    gap = out.length();
    out.append(' ');
    return attach(octets);
  }

  /** Adds octets that must stay together, straight after the last ones or after a fold. */
  public FieldWriter join(String octets) {
    gap = out.length();
    return attach(octets);
  }

  /** Adds octets that no white space may part from the last ones. */
  public FieldWriter attach(String octets) {
    out.append(octets);
    if (out.length() - lineStart > WIDTH && gap > lineStart && gap < out.length()) {
      out.insert(gap, out.charAt(gap) == ' ' ? "\r\n" : "\r\n ");
      lineStart = gap + 2;
    }
    return this;
  }

  /**
   * Attaches base64, which may neither begin nor end with white space (spec-09 section 2.14). It
   * folds between groups of four characters, and so never before the padding.
   */
  public FieldWriter base64(String value) {
    attach(value.substring(0, Math.min(QUANTUM, value.length())));
    for (int start = QUANTUM; start < value.length(); start += QUANTUM) {
      // The groups that fit the line go on at once, but never the last, before which a fold may
      // come.
      int fitting = Math.min(WIDTH - (out.length() - lineStart), value.length() - start - 1);
      int end = start + Math.max(0, fitting) / QUANTUM * QUANTUM;
      out.append(value, start, end);
      start = end;
      join(value.substring(start, Math.min(start + QUANTUM, value.length())));
    }
    return this;
  }

  /** Returns the field as it stands. More can be added afterwards. */
  public Field toField() {
    return Field.parse(out.toString()).orElseThrow();
  }
}
