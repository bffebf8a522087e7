package io.github.dkim2j.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.dkim2j.SigningKey;
import io.github.dkim2j.message.Digests;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.interfaces.RSAKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.RSAKeyGenParameterSpec;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.util.Optional;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.RSAPublicKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;

/** A key that signs through the JCA: any RSA key, and an Ed25519 key that stays in its token. */
final class JcaMaterial implements KeyMaterial {
  private static final int MIN_BITS = 1024;
  private static final int MAX_BITS = 8192;
  private static final byte[] TRIAL = "dkim2j key check".getBytes(US_ASCII);

  private final SigningKey.Algorithm algorithm;
  private final PrivateKey key;
  private final FastestSigner fastest;

  JcaMaterial(SigningKey.Algorithm algorithm, PrivateKey key) {
    this.algorithm = algorithm;
    this.key = key;
    this.fastest = new FastestSigner(this::signHere, name(), () -> key);
  }

  private String name() {
    return algorithm == SigningKey.Algorithm.RSA ? "SHA256withRSA" : "Ed25519";
  }

  static KeyMaterial rsa(RSAPrivateCrtKeySpec numbers) throws GeneralSecurityException {
    checkSize(numbers.getModulus().bitLength());
    if (numbers.getPublicExponent().signum() != 0) {
      checkExponent(numbers.getPublicExponent());
    }
    return fitsTogether(numbers) ? new RsaMaterial(numbers) : rsa(RsaMaterial.toJca(numbers));
  }

  static JcaMaterial rsa(PrivateKey key) {
    if (key instanceof RSAKey rsa) {
      checkSize(rsa.getModulus().bitLength());
    }
    JcaMaterial material = new JcaMaterial(SigningKey.Algorithm.RSA, key);
    if (key instanceof RSAPrivateCrtKey crt) {
      checkExponent(crt.getPublicExponent());
      if (key.getFormat() != null
          && fitsTogether(
              new RSAPrivateCrtKeySpec(
                  crt.getModulus(),
                  crt.getPublicExponent(),
                  crt.getPrivateExponent(),
                  crt.getPrimeP(),
                  crt.getPrimeQ(),
                  crt.getPrimeExponentP(),
                  crt.getPrimeExponentQ(),
                  crt.getCrtCoefficient()))) {
        return material;
      }
    }
    byte[] trial = material.trial();
    checkSize(trial.length * Byte.SIZE);
    if (key instanceof RSAKey rsa && !verifies(trial, rsa.getModulus())) {
      throw new KeyFault("is an RSA key that is damaged, or whose public exponent is not 65537");
    }
    return material;
  }

  /**
   * Checks every number that signing uses (RFC 8017 section 3.2). In a JVM that has just started,
   * this takes a fraction of the time of a trial signature.
   */
  private static boolean fitsTogether(RSAPrivateCrtKeySpec key) {
    BigInteger p = key.getPrimeP();
    BigInteger q = key.getPrimeQ();
    BigInteger e = key.getPublicExponent();
    return p.multiply(q).equals(key.getModulus())
        && areInverses(e, key.getPrimeExponentP(), p.subtract(BigInteger.ONE))
        && areInverses(e, key.getPrimeExponentQ(), q.subtract(BigInteger.ONE))
        && areInverses(q, key.getCrtCoefficient(), p);
  }

  private static boolean areInverses(BigInteger a, BigInteger b, BigInteger modulus) {
    return modulus.signum() > 0 && a.multiply(b).mod(modulus).equals(BigInteger.ONE);
  }

  static JcaMaterial ed25519(PrivateKey key) {
    JcaMaterial material = new JcaMaterial(SigningKey.Algorithm.ED25519, key);
    if (material.trial().length != 64) {
      throw new KeyFault("is an EdDSA key on another curve than Ed25519");
    }
    return material;
  }

  private static void checkSize(int bits) {
    if (bits < MIN_BITS || bits > MAX_BITS) {
      throw new KeyFault(
          "is an RSA key of " + bits + " bits, and verifiers take 1024 to 8192: make one of 2048");
    }
  }

  private static void checkExponent(BigInteger exponent) {
    if (!exponent.equals(RSAKeyGenParameterSpec.F4)) {
      throw new KeyFault("is an RSA key whose public exponent is not 65537, as verifiers require");
    }
  }

  /** Tells whether the public key that we would publish opens the signature to its hash. */
  private static boolean verifies(byte[] trial, BigInteger modulus) {
    BigInteger opened = new BigInteger(1, trial).modPow(RSAKeyGenParameterSpec.F4, modulus);
    BigInteger hash = new BigInteger(1, Digests.sha256().digest(TRIAL));
    return opened.mod(BigInteger.ONE.shiftLeft(256)).equals(hash);
  }

  private byte[] trial() {
    try {
      return signHere(TRIAL);
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new KeyFault(
          "failed a trial signature ("
              + e.getClass().getSimpleName()
              + "): "
              + (key.getFormat() == null
                  ? "its security provider must be registered and logged in"
                  : "it is damaged"));
    }
  }

  @Override
  public String provider() {
    return key.getFormat() == null ? "its token" : fastest.providerOr("the JDK");
  }

  @Override
  public SigningKey.Algorithm algorithm() {
    return algorithm;
  }

  @Override
  public byte[] sign(byte[] data) throws GeneralSecurityException {
    return key.getFormat() == null ? signHere(data) : fastest.sign(data);
  }

  private byte[] signHere(byte[] data) throws GeneralSecurityException {
    // With no provider named, initSign picks the one that can use this key.
    Signature signature = Signature.getInstance(name());
    signature.initSign(key);
    signature.update(data);
    return signature.sign();
  }

  @Override
  public Optional<byte[]> publicKey() {
    return key instanceof RSAKey rsa ? Optional.of(published(rsa.getModulus())) : Optional.empty();
  }

  static byte[] published(BigInteger modulus) {
    try {
      return new SubjectPublicKeyInfo(
              new AlgorithmIdentifier(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE),
              new RSAPublicKey(modulus, RSAKeyGenParameterSpec.F4))
          .getEncoded();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
