package io.github.dkim2j.mime;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the header of a message or a part says about its content (RFC 2045).
 *
 * @param type the media type in lower case
 * @param encoding the transfer encoding in lower case
 */
record Entity(Header header, boolean isMessage, String type, String encoding) {
  private static final String ENCODING = "Content-Transfer-Encoding";

  private static final Pattern PARAMETER =
      Pattern.compile(";\\s*+([^\\s=;]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|([^\\s;(]++))");

  static Entity of(Header header, boolean isMessage, String defaultType) {
    return new Entity(
        header,
        isMessage,
        token(header, "Content-Type").orElse(defaultType),
        token(header, ENCODING).orElse("7bit"));
  }

  private static Optional<String> token(Header header, String name) {
    return header
        .first(name)
        .map(field -> firstToken(field.unfolded()))
        .filter(token -> !token.isEmpty());
  }

  /** Returns the first word of a value, in lower case. One comment may come before it. */
  private static String firstToken(String value) {
    int start = afterSpace(value, 0);
    int close = value.indexOf(')', start);
    if (value.startsWith("(", start) && close >= 0 && value.lastIndexOf('(', close) == start) {
      start = afterSpace(value, close + 1);
    }
    int end = start;
    while (end < value.length()
        && !isSpace(value.charAt(end))
        && value.charAt(end) != ';'
        && value.charAt(end) != '(') {
      end++;
    }
    return value.substring(start, end).toLowerCase(Locale.ROOT);
  }

  private static int afterSpace(String value, int start) {
    int i = start;
    while (i < value.length() && isSpace(value.charAt(i))) {
      i++;
    }
    return i;
  }

  private static boolean isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  /** Tells whether a signature that we did not make covers the content's octets. */
  boolean isSigned() {
    return type.equals("multipart/signed") || (isMessage && HeaderRepair.isSigned(header));
  }

  boolean isText() {
    return type.startsWith("text/");
  }

  boolean isUnencoded() {
    return encoding.equals("7bit") || encoding.equals("8bit") || encoding.equals("binary");
  }

  /** Tells whether MIME forbids encoding this type (RFC 2045 section 6.4, RFC 6532 section 3.5). */
  boolean isComposite() {
    return type.startsWith("multipart/")
        || (type.startsWith("message/") && !type.startsWith("message/global"));
  }

  Optional<String> boundary() {
    if (type.startsWith("multipart/")) {
      Matcher matcher = PARAMETER.matcher(header.first("Content-Type").orElseThrow().unfolded());
      while (matcher.find()) {
        if (matcher.group(1).equalsIgnoreCase("boundary")) {
          return Optional.of(matcher.group(2) != null ? matcher.group(2) : matcher.group(3));
        }
      }
    }
    return Optional.empty();
  }

  /** A relay rewrites the label 8bit for a next hop without 8BITMIME, even over plain ASCII. */
  Header labelledSevenBit() {
    return isUnencoded() && !encoding.equals("7bit") ? labelled("7bit") : header;
  }

  /** Tells whether it may hold 8-bit content, under a label that readers take at its word. */
  boolean isLabelledContainer() {
    return isUnencoded() && isComposite() && (header.has(ENCODING) || type.startsWith("message/"));
  }

  /** Returns the header of a container whose content has been written. */
  Header labelledFor(WireOutput.Oddities content) {
    if (content.eightBit() > 0) {
      return encoding.equals("7bit") ? labelled("8bit") : header;
    }
    return content.longLines() > 0 ? header : labelledSevenBit();
  }

  Header labelled(String newEncoding) {
    Header rest = header.without(field -> field.is(ENCODING));
    if (isMessage && !rest.has("MIME-Version")) {
      rest = rest.append(Field.of("MIME-Version", "1.0"));
    }
    return rest.append(Field.of(ENCODING, newEncoding));
  }
}
