package io.github.dkim2j.message;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code name=value;} lists of RFC 6376 section 3.2. Names are case-sensitive. */
public final class TagList {
  private final Map<String, String> tags;

  private TagList(Map<String, String> tags) {
    this.tags = tags;
  }

  /** Reads a list. Values lose the white space at their ends, and keep any inside. */
  public static TagList parse(String text) throws SyntaxException {
    Map<String, String> tags = new LinkedHashMap<>();
    int start = 0;
    while (start < text.length()) {
      int semicolon = text.indexOf(';', start);
      int end = semicolon < 0 ? text.length() : semicolon;
      String spec = Text.trim(text.substring(start, end));
      if (spec.isEmpty() && semicolon < 0) {
        break;
      }
      int equals = spec.indexOf('=');
      String name = equals < 0 ? "" : Text.trim(spec.substring(0, equals));
      if (!isName(name)) {
        throw new SyntaxException(Text.quote(spec) + " is not a tag");
      }
      String value = Text.trim(spec.substring(equals + 1));
      if (!isValue(value)) {
        throw new SyntaxException("the tag " + Text.quote(name) + " is not printable ASCII");
      }
      if (tags.put(name, value) != null) {
        throw new SyntaxException("the tag " + Text.quote(name) + " is repeated");
      }
      start = end + 1;
    }
    return new TagList(tags);
  }

  private static boolean isName(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      boolean letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
      if (!letter && (i == 0 || !((c >= '0' && c <= '9') || c == '_'))) {
        return false;
      }
    }
    return !name.isEmpty();
  }

  private static boolean isValue(String value) {
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c > '~' || (c < ' ' && !Text.isFolding(c))) {
        return false;
      }
    }
    return true;
  }

  public Optional<String> get(String name) {
    return Optional.ofNullable(tags.get(name));
  }

  public boolean has(String name) {
    return tags.containsKey(name);
  }

  /** Returns the names in the order in which they are written. */
  public List<String> names() {
    return List.copyOf(tags.keySet());
  }
}
