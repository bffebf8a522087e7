package io.github.dkim2j.keys;

import io.github.dkim2j.SigningKey;
import java.security.GeneralSecurityException;
import java.util.Optional;

/** One private key, checked and ready to sign. Immutable, and safe on many threads. */
public sealed interface KeyMaterial extends KeyHandle
    permits Ed25519Material, JcaMaterial, MlDsaMaterial, RsaMaterial {
  SigningKey.Algorithm algorithm();

  byte[] sign(byte[] data) throws GeneralSecurityException;

  /** Names the library or security provider whose code signs. */
  default String provider() {
    return "Bouncy Castle";
  }

  /** Returns the octets of {@code p=}, unless a token keeps them to itself. */
  Optional<byte[]> publicKey();

  @Override
  default KeyMaterial current() {
    return this;
  }
}
