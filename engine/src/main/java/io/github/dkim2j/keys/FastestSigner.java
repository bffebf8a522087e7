package io.github.dkim2j.keys;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Chooses between portable and native code at the first signature, so that loading stays quick. */
final class FastestSigner {
  private final Corretto.Signer portable;
  private final String algorithm;
  private final Callable<PrivateKey> key;
  private volatile Corretto.@Nullable Signer chosen;

  FastestSigner(Corretto.Signer portable, String algorithm, Callable<PrivateKey> key) {
    this.portable = portable;
    this.algorithm = algorithm;
    this.key = key;
  }

  byte[] sign(byte[] data) throws GeneralSecurityException {
    return chosen().sign(data);
  }

  String providerOr(String portableName) {
    return chosen().equals(portable) ? portableName : Corretto.NAME;
  }

  private Corretto.Signer chosen() {
    Corretto.Signer signer = chosen;
    if (signer == null) {
      signer = Corretto.speedUp(portable, algorithm, key);
      chosen = signer;
    }
    return signer;
  }
}
