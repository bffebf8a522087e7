package io.github.dkim2j.keys;

import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Signs or verifies with one key and one provider, on many threads. Setting a {@link Signature} up
 * can cost as much as using it, so each is used again. A ThreadLocal would keep an undeployed
 * application in memory.
 */
final class SignaturePool {
  private final String algorithm;
  private final Provider provider;
  private final Key key;
  private final Queue<Signature> idle = new ConcurrentLinkedQueue<>();

  SignaturePool(String algorithm, Provider provider, Key key) {
    this.algorithm = algorithm;
    this.provider = provider;
    this.key = key;
  }

  byte[] sign(byte[] data) throws GeneralSecurityException {
    Signature signer = take();
    signer.update(data);
    byte[] signature = signer.sign();
    idle.add(signer);
    return signature;
  }

  /** Returns false for a wrong signature, and also if the provider fails. */
  boolean confirms(byte[] data, byte[] signature) {
    try {
      Signature verifier = take();
      verifier.update(data);
      // After anything but success, its state is not to be relied on.
      return verifier.verify(signature) && idle.add(verifier);
    } catch (GeneralSecurityException | RuntimeException e) {
      return false;
    }
  }

  private Signature take() throws GeneralSecurityException {
    Signature signature = idle.poll();
    if (signature == null) {
      signature = Signature.getInstance(algorithm, provider);
      if (key instanceof PrivateKey secret) {
        signature.initSign(secret);
      } else {
        signature.initVerify((PublicKey) key);
      }
    }
    return signature;
  }
}
