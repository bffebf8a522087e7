package io.github.dkim2j.receiver.policy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.Text;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds whose name an Authentication-Results field bears. */
final class AuthservId {
  private static final Pattern NOT_IN_A_NAME = Pattern.compile("[\\x00-\\x7f&&[^0-9A-Za-z._-]]+");
  private static final Pattern ENCODED_WORD =
      Pattern.compile("=\\?[^?\\s]{1,60}\\?([BbQq])\\?([^?]{0,999})\\?=\\s*");
  private static final Pattern ENCODED_OCTET = Pattern.compile("=(\\p{XDigit}{2})");

  private AuthservId() {}

  /**
   * Returns each name that a reader could take for the authserv-id: the words before the first
   * semicolon, outside comments, with quoting undone. That is wider than the grammar of RFC 8601,
   * because readers are lax, and many decode RFC 2047 words in every field.
   */
  static List<String> readings(String value) {
    String decoded =
        ENCODED_WORD.matcher(value).replaceAll(word -> Matcher.quoteReplacement(decode(word)));
    return Stream.of(value, Text.fromOctets(decoded))
        .flatMap(text -> Stream.of(start(text, " "), start(text, "")))
        .flatMap(NOT_IN_A_NAME::splitAsStream)
        .distinct()
        .toList();
  }

  /** Returns what precedes the first semicolon, with each comment replaced. */
  private static String start(String value, String comment) {
    StringBuilder out = new StringBuilder();
    int depth = 0;
    boolean quoted = false;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c == '\\' && i + 1 < value.length()) {
        i++;
        out.append(depth == 0 ? value.substring(i, i + 1) : "");
      } else if (c == '(' && !quoted) {
        out.append(depth++ == 0 ? comment : "");
      } else if (depth > 0) {
        depth -= c == ')' ? 1 : 0;
      } else if (c == '"') {
        quoted = !quoted;
      } else if (c == ';' && !quoted) {
        break;
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  private static String decode(MatchResult word) {
    String text = word.group(2);
    if (word.group(1).equalsIgnoreCase("Q")) {
      return ENCODED_OCTET
          .matcher(text.replace('_', ' '))
          .replaceAll(
              octet ->
                  Matcher.quoteReplacement(
                      Character.toString(Integer.parseInt(octet.group(1), 16))));
    }
    try {
      return new String(Base64.getMimeDecoder().decode(text), ISO_8859_1);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }
}
