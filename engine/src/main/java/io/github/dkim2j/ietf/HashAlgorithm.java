package io.github.dkim2j.ietf;

import io.github.dkim2j.message.Digests;
import java.security.MessageDigest;
import java.util.Optional;

/** The hashes that a Message-Instance can name (section 3.1). */
enum HashAlgorithm {
  SHA256,
  SHA512;

  static Optional<HashAlgorithm> named(String wireName) {
    return switch (wireName) {
      case "sha256" -> Optional.of(SHA256);
      case "sha512" -> Optional.of(SHA512);
      default -> Optional.empty();
    };
  }

  MessageDigest newDigest() {
    return this == SHA256 ? Digests.sha256() : Digests.sha512();
  }
}
