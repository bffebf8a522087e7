package io.github.dkim2j.keys;

import io.github.dkim2j.SigningKey;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An RSA key whose numbers fit together. It goes to the JCA at its first use, since starting that
 * is a good part of a start-up that only checks.
 */
final class RsaMaterial implements KeyMaterial {
  private final RSAPrivateCrtKeySpec numbers;
  private volatile @Nullable JcaMaterial ready;

  RsaMaterial(RSAPrivateCrtKeySpec numbers) {
    this.numbers = numbers;
  }

  static PrivateKey toJca(RSAPrivateCrtKeySpec numbers) throws GeneralSecurityException {
    return KeyFactory.getInstance("RSA").generatePrivate(numbers);
  }

  private JcaMaterial ready() throws GeneralSecurityException {
    JcaMaterial key = ready;
    if (key == null) {
      key = new JcaMaterial(algorithm(), toJca(numbers));
      ready = key;
    }
    return key;
  }

  @Override
  public SigningKey.Algorithm algorithm() {
    return SigningKey.Algorithm.RSA;
  }

  @Override
  public byte[] sign(byte[] data) throws GeneralSecurityException {
    return ready().sign(data);
  }

  @Override
  public String provider() {
    try {
      return ready().provider();
    } catch (GeneralSecurityException e) {
      return "no provider of this JVM";
    }
  }

  @Override
  public Optional<byte[]> publicKey() {
    return Optional.of(JcaMaterial.published(numbers.getModulus()));
  }
}
