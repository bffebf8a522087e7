package io.github.dkim2j.settings;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.keys.Secrets;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Text;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One value, and the name that it was given under. Errors do not repeat a value unless it is
 * plainly a slip, because a password can be pasted anywhere.
 *
 * @param label the name as the user wrote it, and where if not in the Properties
 */
record Setting(String label, Object value) {
  private static final List<String> FLAGS = List.of("true", "false");
  private static final Pattern LIST_SEPARATOR = Pattern.compile("[\\s,;:]+");
  private static final Pattern EDGES =
      Pattern.compile("^[\\s\\p{Z}\\p{Cf}]+|(?<![\\s\\p{Z}\\p{Cf}])[\\s\\p{Z}\\p{Cf}]++$");
  private static final Pattern MEANT_AS_DOMAIN =
      Pattern.compile("(?s)[^A-Z]{1,80}\\.[a-z]{2,}\\W{0,3}");

  String text() {
    if (value instanceof Collection<?> items) {
      return items.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
    if (value instanceof CharSequence
        || value instanceof Boolean
        || value instanceof Number
        || value instanceof Enum<?>
        || value instanceof Path
        || value instanceof File) {
      String text = value.toString().strip();
      // No-break and zero-width spaces come along when a value is copied from a web page.
      return Text.isAscii(text) ? text : EDGES.matcher(text).replaceAll("");
    }
    throw wrongType("text");
  }

  /** Returns a password as it was given: its spaces may be part of it. */
  char[] password() {
    return value instanceof char[] chars
        ? chars
        : (value instanceof CharSequence ? value.toString() : text()).toCharArray();
  }

  boolean flag() {
    return choice(FLAGS).equals("true");
  }

  String choice(List<String> choices) {
    String text = text();
    String lower = text.toLowerCase(Locale.ROOT);
    if (choices.contains(lower)) {
      return lower;
    }
    // YAML 1.1 reads a bare off as a boolean.
    if (lower.equals("false") && choices.contains("off")) {
      return "off";
    }
    String nearest = Spelling.nearest(text, choices);
    String allowed = "must be one of " + String.join(", ", choices);
    throw error(
        Spelling.isSlip(text, nearest)
            ? "is " + Text.quote(text) + " but " + allowed + "; did you mean " + nearest + "?"
            : allowed + hint(text));
  }

  <E extends Enum<E>> E choice(Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> names =
        constants.stream().map(constant -> constant.name().toLowerCase(Locale.ROOT)).toList();
    return constants.get(names.indexOf(choice(names)));
  }

  List<String> list() {
    return LIST_SEPARATOR.splitAsStream(text()).filter(item -> !item.isEmpty()).toList();
  }

  Duration seconds() {
    String text = text();
    if (!text.matches("[0-9]{1,9}")) {
      throw error("must be a whole number of seconds, such as 90" + hint(text));
    }
    return Duration.ofSeconds(Long.parseLong(text));
  }

  Path path() {
    try {
      return Path.of(text());
    } catch (InvalidPathException e) {
      throw error("is not a valid path");
    }
  }

  Domain domain() {
    return domain(text());
  }

  List<Domain> domains() {
    return list().stream().map(this::domain).toList();
  }

  private Domain domain(String text) {
    return Domain.parse(text)
        .orElseThrow(
            () ->
                error(
                    (MEANT_AS_DOMAIN.matcher(text).matches()
                            ? "is " + Secrets.quote(text) + " but "
                            : "")
                        + "must be a DNS name: labels of letters, digits and hyphens, joined by dots"
                        + hint(text)));
  }

  <T> T object(Class<T> type) {
    if (!type.isInstance(value)) {
      throw wrongType("a " + type.getName() + " object, added with Properties.put");
    }
    return type.cast(value);
  }

  private static String hint(String text) {
    if (text.startsWith("\"") || text.startsWith("'")) {
      return "; remove the quotes";
    }
    if (text.contains(" #") || text.contains("\t#")) {
      return "; put the comment on a line of its own";
    }
    return text.contains("${") ? "; it holds a ${...} placeholder that nothing replaced" : "";
  }

  private Dkim2Exception wrongType(String wanted) {
    return error("must be " + wanted + ", not a " + value.getClass().getTypeName());
  }

  Dkim2Exception error(String predicate) {
    return new Dkim2Exception(label + " " + predicate);
  }

  @Override
  public String toString() {
    return label;
  }
}
