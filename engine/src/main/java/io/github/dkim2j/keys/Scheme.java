package io.github.dkim2j.keys;

import io.github.dkim2j.SigningKey;
import io.github.dkim2j.message.Digests;
import java.util.Optional;

/** The signature algorithms as the wire names them. A revision that adds one adds it here. */
public enum Scheme {
  RSA_SHA256("rsa-sha256", "rsa"),
  ED25519_SHA256("ed25519-sha256", "ed25519"),
  MLDSA44("mldsa44", "mldsa44");

  private final String wireName;
  private final String keyType;

  Scheme(String wireName, String keyType) {
    this.wireName = wireName;
    this.keyType = keyType;
  }

  public static Scheme of(SigningKey.Algorithm algorithm) {
    return switch (algorithm) {
      case RSA -> RSA_SHA256;
      case ED25519 -> ED25519_SHA256;
      case MLDSA44 -> MLDSA44;
    };
  }

  public static Optional<Scheme> named(String wireName) {
    for (Scheme scheme : values()) {
      if (scheme.wireName.equals(wireName)) {
        return Optional.of(scheme);
      }
    }
    return Optional.empty();
  }

  /** Returns the name in a signature. */
  public String wireName() {
    return wireName;
  }

  /** Returns {@code k=} of the key record. */
  public String keyType() {
    return keyType;
  }

  /** Returns what the key signs for this text: Ed25519 signs its hash (RFC 8463 section 3). */
  public byte[] input(byte[] text) {
    return this == ED25519_SHA256 ? Digests.sha256().digest(text) : text;
  }
}
