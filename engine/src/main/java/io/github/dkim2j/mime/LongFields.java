package io.github.dkim2j.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.MailLimits;
import io.github.dkim2j.message.Text;
import java.util.Base64;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Brings every line of a header within the limit, without changing what the fields say. */
public final class LongFields {

  /** Fields in which white space may follow a comma, a semicolon or a closing bracket. */
  private static final Pattern STRUCTURED =
      Pattern.compile(
          "(resent-)?(from|sender|to|cc)|reply-to|references|in-reply-to|keywords|content-(type|disposition)");

  /** Readers skip white space inside these: RFC 2369 section 2, RFC 6376 section 2.10. */
  private static final Pattern FOLDS_ANYWHERE =
      Pattern.compile(
          "list-(help|unsubscribe|subscribe|post|owner|archive)|face|x-face|thread-index");

  /** An RFC 2231 value in one piece, which is how Jakarta Mail writes a non-ASCII file name. */
  private static final Pattern LONG_PARAMETER =
      Pattern.compile("(?<=;)(\\s*+)([\\w-]{1,40}+)\\*=([\\w-]*+'[\\w-]*+')([^;\\s\"(]{900,}+)");

  /** Only these are known to be read as text. An X- field may hold JSON or base64. */
  private static final Pattern UNSTRUCTURED =
      Pattern.compile("subject|comments|content-description|thread-topic");

  private static final Pattern ENCODED_WORD =
      Pattern.compile("=\\?[^?\\s]++\\?[bBqQ]\\?[^?\\s]*+\\?=");

  private LongFields() {}

  public static Header fold(Header header, Consumer<String> tooLong) {
    return new Header(header.fields().stream().map(field -> fold(field, tooLong)).toList());
  }

  static Field fold(Field field, Consumer<String> tooLong) {
    if (fits(field)) {
      return field;
    }
    Field folded = foldAtBlanks(field);
    if (!fits(folded)) {
      folded =
          ChainFolding.appliesTo(field)
              ? ChainFolding.refold(field)
              : foldAtBlanks(field.withValue(withMoreBlanks(field)));
    }
    if (!fits(folded)) {
      tooLong.accept(
          "the "
              + Text.quote(field.name())
              + " field has a word of over "
              + MailLimits.LINE
              + " octets that cannot be folded."
              + " A relay would break it and the signature: shorten it");
      return field;
    }
    return folded;
  }

  private static boolean fits(Field field) {
    return field.octets().length() <= MailLimits.LINE
        || field.octets().lines().allMatch(line -> line.length() <= MailLimits.LINE);
  }

  private static Field foldAtBlanks(Field field) {
    String value = field.value();
    StringBuilder out = new StringBuilder();
    int lineStart = value.length() - field.octets().length();
    int copied = 0;
    int blank = -1;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c == '\n') {
        lineStart = i + 1;
      } else if (c != '\r') {
        // Only before a word, so that no line is white space alone.
        if (Text.isBlank(c) && i + 1 < value.length() && !Text.isFolding(value.charAt(i + 1))) {
          blank = i;
        }
        if (i - lineStart >= MailLimits.LINE && blank > Math.max(lineStart, -1)) {
          out.append(value, copied, blank).append("\r\n");
          copied = blank;
          lineStart = blank;
        }
      }
    }
    return field.withValue(out.append(value, copied, value.length()).toString());
  }

  private static String withMoreBlanks(Field field) {
    if (STRUCTURED.matcher(field.key()).matches()) {
      return spacedAfterSeparators(
          LONG_PARAMETER.matcher(field.value()).replaceAll(LongFields::continued));
    }
    if (FOLDS_ANYWHERE.matcher(field.key()).matches()) {
      return field.value().replaceAll("\\S{900}", "$0 ");
    }
    if (UNSTRUCTURED.matcher(field.key()).matches()) {
      return encodedWords(field.unfolded());
    }
    return field.value();
  }

  /** RFC 2231 section 4.1: a value may go on in numbered sections. No escape is cut. */
  private static String continued(MatchResult parameter) {
    String value = parameter.group(4);
    StringJoiner sections = new StringJoiner(";", parameter.group(1), "");
    for (int start = 0, number = 0; start < value.length(); number++) {
      int end = Math.min(start + 600, value.length());
      int escape = value.lastIndexOf('%', end - 1);
      end = end < value.length() && escape > end - 3 ? escape : end;
      String charset = number == 0 ? parameter.group(3) : "";
      sections.add(
          parameter.group(2) + "*" + number + "*=" + charset + value.substring(start, end));
      start = end;
    }
    return Matcher.quoteReplacement(sections.toString());
  }

  /** Quoted strings, and addresses and identifiers in angle brackets, keep their octets. */
  private static String spacedAfterSeparators(String value) {
    StringBuilder out = new StringBuilder();
    boolean quoted = false;
    boolean bracketed = false;
    int comments = 0;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      out.append(c);
      if (c == '\\' && (quoted || comments > 0) && i + 1 < value.length()) {
        out.append(value.charAt(++i));
      } else if (quoted) {
        quoted = c != '"';
      } else if (c == '(') {
        comments++;
      } else if (comments > 0) {
        comments -= c == ')' ? 1 : 0;
      } else {
        quoted = c == '"';
        bracketed = c == '<' || (bracketed && c != '>');
        if (!bracketed && (c == ',' || c == ';' || value.startsWith("><", i))) {
          out.append(' ');
        }
      }
    }
    return out.toString();
  }

  /** RFC 2047: white space between encoded words is not shown, so they can be folded freely. */
  private static String encodedWords(String octets) {
    if (ENCODED_WORD.matcher(octets).find()) {
      return " " + octets.replace("?==?", "?= =?");
    }
    String text = Text.fromOctets(octets);
    StringJoiner words = new StringJoiner("\r\n ", " ", "");
    for (int start = 0; start < text.length(); ) {
      int end = start;
      for (int size = 0; end < text.length() && size < 36; end = text.offsetByCodePoints(end, 1)) {
        size += text.charAt(end) < 0x80 ? 1 : 4;
      }
      byte[] word = text.substring(start, end).getBytes(UTF_8);
      words.add("=?UTF-8?B?" + Base64.getEncoder().encodeToString(word) + "?=");
      start = end;
    }
    return words.toString();
  }
}
