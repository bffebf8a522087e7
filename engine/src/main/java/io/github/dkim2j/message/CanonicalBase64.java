package io.github.dkim2j.message;

import java.util.Base64;
import java.util.Optional;

/** Base64 whose spare bits are zero (RFC 4648 section 3.5), so that a value has one spelling. */
public final class CanonicalBase64 {
  private CanonicalBase64() {}

  /** Decodes text without white space. Its padding is either whole or absent. */
  public static Optional<byte[]> decode(String text) {
    try {
      byte[] octets = Base64.getDecoder().decode(text);
      return Base64.getEncoder().encodeToString(octets).startsWith(text)
          ? Optional.of(octets)
          : Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
