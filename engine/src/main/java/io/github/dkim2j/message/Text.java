package io.github.dkim2j.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Iterator;
import java.util.Locale;
import java.util.NoSuchElementException;

/** Moves between octets and text, and makes other people's text safe to show. */
public final class Text {
  private static final int QUOTE_LIMIT = 120;

  private Text() {}

  /** Returns the UTF-8 octets of the text. */
  public static String toOctets(String text) {
    return isAscii(text) ? text : new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  /** Decodes UTF-8 (RFC 6532). Octets that are not UTF-8 are read as Latin-1. */
  public static String fromOctets(String octets) {
    if (isAscii(octets)) {
      return octets;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(octets.getBytes(ISO_8859_1))).toString();
    } catch (CharacterCodingException e) {
      return octets;
    }
  }

  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether this is WSP of RFC 5234. */
  public static boolean isBlank(int c) {
    return c == ' ' || c == '\t';
  }

  /** Tells whether this can be part of folding white space. */
  public static boolean isFolding(int c) {
    return isBlank(c) || c == '\r' || c == '\n';
  }

  /** Removes folding white space from both ends, and unlike {@code trim} nothing else. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isFolding(text.charAt(start))) {
      start++;
    }
    while (end > start && isFolding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** Removes all folding white space. */
  public static String squeeze(String text) {
    char[] out = text.toCharArray();
    int size = 0;
    for (char c : out) {
      if (c > ' ' || !isFolding(c)) {
        out[size++] = c;
      }
    }
    return size == out.length ? text : new String(out, 0, size);
  }

  /** Cuts text at each separator, and keeps empty parts. It is lazy, as a list can be huge. */
  public static Iterable<String> split(String text, char separator) {
    return () ->
        new Iterator<String>() {
          private int start;

          @Override
          public boolean hasNext() {
            return start <= text.length();
          }

          @Override
          public String next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            int found = text.indexOf(separator, start);
            String part = text.substring(start, found < 0 ? text.length() : found);
            start += part.length() + 1;
            return part;
          }
        };
  }

  /** Escapes whatever could end a line, move a cursor or reorder text. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.SURROGATE,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            out.append(String.format(Locale.ROOT, c < 0x100 ? "\\x%02X" : "\\u%04X", c));
        default -> out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  /** Returns a value as an error message shows it: printable, short and in quotes. */
  public static String quote(String text) {
    boolean cut = text.length() > QUOTE_LIMIT;
    return '"' + printable(cut ? text.substring(0, QUOTE_LIMIT) + "..." : text) + '"';
  }
}
