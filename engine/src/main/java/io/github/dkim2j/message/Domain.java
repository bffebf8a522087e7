package io.github.dkim2j.message;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A DNS name in lower-case A-labels, without a final dot. Selectors have the same form. */
public final class Domain {
  private static final int MAX_NAME = 253;
  private static final int MAX_LABEL = 63;

  private final String name;

  private Domain(String name) {
    this.name = name;
  }

  /**
   * Reads a name that may have capitals, U-labels or a final dot.
   *
   * @throws IllegalArgumentException if it is not a domain name
   */
  public static Domain of(String text) {
    return parse(text)
        .orElseThrow(
            () -> new IllegalArgumentException(Text.quote(text) + " is not a domain name"));
  }

  /** As {@link #of}, but empty if the text is not a domain name. */
  public static Optional<Domain> parse(String text) {
    if (text.length() > 4 * MAX_NAME) {
      return Optional.empty();
    }
    String ascii = Text.isAscii(text) ? text : Idna.toAscii(text).orElse("");
    String name =
        (ascii.endsWith(".") ? ascii.substring(0, ascii.length() - 1) : ascii)
            .toLowerCase(Locale.ROOT);
    return isValid(name) ? Optional.of(new Domain(name)) : Optional.empty();
  }

  private static boolean isValid(String name) {
    int label = 0;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c == '.' && label > 0) {
        label = 0;
      } else if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '-' || c == '_') {
        if (++label > MAX_LABEL) {
          return false;
        }
      } else {
        return false;
      }
    }
    return label > 0 && name.length() <= MAX_NAME;
  }

  public String name() {
    return name;
  }

  /** Tells whether this is the other domain, or lies under it by whole labels. */
  public boolean isAtOrUnder(Domain other) {
    int extra = name.length() - other.name.length();
    return name.endsWith(other.name) && (extra == 0 || name.charAt(extra - 1) == '.');
  }

  /**
   * Tells whether RFC 5321 allows it. DNS also takes underscores, and a hyphen at a label's end.
   */
  public boolean isRegular() {
    String labels = "." + name + ".";
    return !labels.contains("_") && !labels.contains(".-") && !labels.contains("-.");
  }

  /** Returns this domain without its first label. */
  public Optional<Domain> parent() {
    int dot = name.indexOf('.');
    return dot < 0 ? Optional.empty() : Optional.of(new Domain(name.substring(dot + 1)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Domain that && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }
}
