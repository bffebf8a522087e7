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
      // Only the last digit can have spare bits: four after one odd octet, and two after two.
      int digits = (4 * octets.length + 2) / 3;
      int odd = octets.length % 3;
      return odd == 0
              || (odd == 1 ? "AQgw" : "AEIMQUYcgkosw048").indexOf(text.charAt(digits - 1)) >= 0
          ? Optional.of(octets)
          : Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
