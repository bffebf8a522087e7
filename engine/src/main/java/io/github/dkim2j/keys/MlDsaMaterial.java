package io.github.dkim2j.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.dkim2j.SigningKey;
import java.io.IOException;
import java.security.SecureRandom;
import java.security.SignatureException;
import java.util.Optional;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.crypto.CryptoException;
import org.bouncycastle.crypto.params.MLDSAPrivateKeyParameters;
import org.bouncycastle.crypto.params.MLDSAPublicKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithContext;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.signers.MLDSASigner;
import org.bouncycastle.crypto.util.PrivateKeyFactory;

/** Pure ML-DSA-44 in the hedged form that FIPS 204 section 3.4 advises. */
final class MlDsaMaterial implements KeyMaterial {
  private static final byte[] CONTEXT = "DKIM2".getBytes(US_ASCII);
  private static final SecureRandom RANDOM = new SecureRandom();

  private final MLDSAPrivateKeyParameters key;

  MlDsaMaterial(PrivateKeyInfo info) throws IOException {
    key = (MLDSAPrivateKeyParameters) PrivateKeyFactory.createKey(info);
  }

  @Override
  public SigningKey.Algorithm algorithm() {
    return SigningKey.Algorithm.MLDSA44;
  }

  @Override
  public byte[] sign(byte[] data) throws SignatureException {
    MLDSASigner signer = new MLDSASigner();
    signer.init(true, new ParametersWithContext(new ParametersWithRandom(key, RANDOM), CONTEXT));
    signer.update(data, 0, data.length);
    byte[] signature;
    try {
      signature = signer.generateSignature();
    } catch (CryptoException e) {
      throw new SignatureException(e);
    }
    // Without the seed, nothing vouches for t0. Damage to it may spoil only some signatures, so a
    // trial at loading would not do.
    if (key.getSeed() == null && !verifies(key.getPublicKeyParameters(), data, signature)) {
      throw new SignatureException("the ML-DSA key is damaged: its signature does not verify");
    }
    return signature;
  }

  static boolean verifies(MLDSAPublicKeyParameters key, byte[] data, byte[] signature) {
    MLDSASigner verifier = new MLDSASigner();
    verifier.init(false, new ParametersWithContext(key, CONTEXT));
    verifier.update(data, 0, data.length);
    return verifier.verifySignature(signature);
  }

  @Override
  public Optional<byte[]> publicKey() {
    return Optional.ofNullable(key.getPublicKey());
  }
}
