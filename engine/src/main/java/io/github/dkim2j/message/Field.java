package io.github.dkim2j.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One header field, with its octets as they travel, folds included. Immutable. */
public final class Field {
  private final String octets;
  private final int colon;
  private final String key;

  private Field(String octets, int colon, String key) {
    this.octets = octets;
    this.colon = colon;
    this.key = key;
  }

  /** Makes a field with one space after the colon. The value is octets, already folded. */
  public static Field of(String name, String value) {
    return parse(name + ": " + value).orElseThrow();
  }

  /**
   * Reads a field that lacks its final CRLF. Empty if it does not start with a name and a colon.
   */
  public static Optional<Field> parse(String octets) {
    int end = 0;
    while (end < octets.length() && isNameChar(octets.charAt(end))) {
      end++;
    }
    int colon = end;
    while (colon < octets.length() && Text.isBlank(octets.charAt(colon))) {
      colon++;
    }
    if (end == 0 || colon == octets.length() || octets.charAt(colon) != ':') {
      return Optional.empty();
    }
    return Optional.of(new Field(octets, colon, octets.substring(0, end).toLowerCase(Locale.ROOT)));
  }

  /** Keeps a line of a header that is not a field. It has no name, and nothing can sign it. */
  static Field stray(String octets) {
    return new Field(octets, -1, "");
  }

  public boolean isStray() {
    return colon < 0;
  }

  private static boolean isNameChar(char c) {
    return c > ' ' && c < 0x7f && c != ':';
  }

  /** Returns the name as it is written. */
  public String name() {
    return octets.substring(0, key.length());
  }

  /** Returns the name in lower case. */
  public String key() {
    return key;
  }

  public boolean is(String name) {
    return key.equalsIgnoreCase(name);
  }

  /** Returns the whole field without its final CRLF. */
  public String octets() {
    return octets;
  }

  /** Returns all that follows the colon, folds included. */
  public String value() {
    return octets.substring(colon + 1);
  }

  /** Returns the value on one line, without white space at its ends. */
  public String unfolded() {
    return Text.trim(value().replace("\r\n", ""));
  }

  /** Returns a field of this name in which these octets follow the colon. */
  public Field withValue(String value) {
    return new Field(octets.substring(0, colon + 1) + value, colon, key);
  }

  /** Returns the relaxed form of RFC 6376 section 3.4.2, without a final CRLF. */
  public String relaxed() {
    byte[] out = new byte[octets.length() + 1];
    return new String(out, 0, writeRelaxed(out, 0), ISO_8859_1);
  }

  /** Returns the relaxed forms of these fields in this order, each with its CRLF. */
  public static byte[] relaxedLines(List<Field> fields) {
    int most = 0;
    for (Field field : fields) {
      most += field.octets.length() + 3;
    }
    byte[] out = new byte[most];
    int size = 0;
    for (Field field : fields) {
      size = field.writeRelaxed(out, size);
      out[size++] = '\r';
      out[size++] = '\n';
    }
    return Arrays.copyOf(out, size);
  }

  /** Returns where the form ends. It is no longer than the field, but for a stray line's colon. */
  private int writeRelaxed(byte[] out, int offset) {
    int size = offset;
    for (int i = 0; i < key.length(); i++) {
      out[size++] = (byte) key.charAt(i);
    }
    out[size++] = ':';
    int start = size;
    boolean gap = false;
    for (int i = colon + 1; i < octets.length(); i++) {
      char c = octets.charAt(i);
      if (c == '\r' && octets.startsWith("\n", i + 1)) {
        i++;
      } else if (Text.isBlank(c)) {
        gap = size > start;
      } else {
        if (gap) {
          out[size++] = ' ';
          gap = false;
        }
        out[size++] = (byte) c;
      }
    }
    return size;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Field that && octets.equals(that.octets);
  }

  @Override
  public int hashCode() {
    return octets.hashCode();
  }

  @Override
  public String toString() {
    return Text.printable(octets);
  }
}
