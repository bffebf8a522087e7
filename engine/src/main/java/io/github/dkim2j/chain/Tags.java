package io.github.dkim2j.chain;

import io.github.dkim2j.message.CanonicalBase64;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.SyntaxException;
import io.github.dkim2j.message.TagList;
import io.github.dkim2j.message.Text;
import java.time.Instant;
import java.util.Optional;

/** The tags of one DKIM2 field. Each accessor rejects a tag that is missing or malformed. */
public record Tags(Place at, TagList list) {
  /**
   * About 30 million years: any later time is as good as this one, and this one fits an Instant.
   */
  private static final long MAX_NUMBER = 1_000_000_000_000_000L;

  public static Tags parse(Place at, Field field) throws Rejection {
    try {
      return new Tags(at, TagList.parse(field.value()));
    } catch (SyntaxException e) {
      throw Verdicts.syntaxError(at);
    }
  }

  /** Reads decimal digits. A number too large to matter is capped. */
  private static Optional<Long> decimal(String digits) {
    long value = 0;
    for (int i = 0; i < digits.length(); i++) {
      char c = digits.charAt(i);
      if (c < '0' || c > '9') {
        return Optional.empty();
      }
      value = Math.min(MAX_NUMBER, value * 10 + (c - '0'));
    }
    return digits.isEmpty() ? Optional.empty() : Optional.of(value);
  }

  public void require(String... names) throws Rejection {
    for (String name : names) {
      if (!list.has(name)) {
        throw Verdicts.missingTag(at, name);
      }
    }
  }

  public String text(String name) throws Rejection {
    return list.get(name).orElseThrow(() -> Verdicts.missingTag(at, name));
  }

  /** Reads a number that counts from 1. */
  public int ordinal(String name) throws Rejection {
    return ordinalOf(text(name)).orElseThrow(this::malformed);
  }

  /** As {@link #ordinal}, for digits that come from elsewhere. */
  public static Optional<Integer> ordinalOf(String digits) {
    return decimal(digits).filter(n -> n >= 1 && n <= Integer.MAX_VALUE).map(Long::intValue);
  }

  public long number(String name) throws Rejection {
    return decimal(text(name)).orElseThrow(this::malformed);
  }

  public Instant time(String name) throws Rejection {
    return Instant.ofEpochSecond(number(name));
  }

  public Domain domain(String name) throws Rejection {
    return dnsName(text(name));
  }

  /** Reads a domain or a selector that is part of a value. It must already be in A-labels. */
  public Domain dnsName(String text) throws Rejection {
    return Optional.of(text)
        .filter(Text::isAscii)
        .flatMap(Domain::parse)
        .orElseThrow(this::malformed);
  }

  /** Decodes padded base64 that is part of a value, and may be folded. */
  public byte[] base64(String text) throws Rejection {
    return decode(Text.squeeze(text));
  }

  /** As {@link #base64}, but returns the value's one spelling in place of its octets. */
  public String canonicalBase64(String text) throws Rejection {
    String squeezed = Text.squeeze(text);
    decode(squeezed);
    return squeezed;
  }

  private byte[] decode(String squeezed) throws Rejection {
    if (squeezed.isEmpty() || squeezed.length() % 4 != 0) {
      throw malformed();
    }
    return CanonicalBase64.decode(squeezed).orElseThrow(this::malformed);
  }

  public Rejection malformed() {
    return Verdicts.syntaxError(at);
  }
}
