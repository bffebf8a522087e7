package io.github.dkim2j.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Dns;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.SigningKey.Algorithm;
import io.github.dkim2j.testkit.TestKey;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.security.Signature;
import java.security.SignatureException;
import java.security.SignatureSpi;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.bouncycastle.crypto.params.MLDSAParameters;
import org.bouncycastle.crypto.params.MLDSAPublicKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithContext;
import org.bouncycastle.crypto.signers.MLDSASigner;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SigningKeyTest {
  private static final byte[] DATA = "data".getBytes(US_ASCII);

  private static SigningKey of(PrivateKey key) {
    return SigningKey.of("example.com", "s", key);
  }

  @Test
  void anMlDsaSignatureHoldsOnlyInTheDkim2Context() throws Exception {
    KeyPairGenerator generator =
        KeyPairGenerator.getInstance("ML-DSA-44", new BouncyCastleProvider());
    for (SigningKey key :
        List.of(
            SigningKey.load("example.com", "s", NewKey.pem(Algorithm.MLDSA44), null),
            of(generator.generateKeyPair().getPrivate()))) {
      byte[] published = Base64.getDecoder().decode(Publication.of(key).orElseThrow().publicKey());
      assertThat(published).hasSize(1312);
      for (String context : List.of("DKIM2", "")) {
        MLDSASigner verifier = new MLDSASigner();
        verifier.init(
            false,
            new ParametersWithContext(
                new MLDSAPublicKeyParameters(MLDSAParameters.ml_dsa_44, published),
                context.getBytes(US_ASCII)));
        verifier.update(DATA, 0, DATA.length);
        assertThat(verifier.verifySignature(key.sign(DATA))).isEqualTo(!context.isEmpty());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"RSA", "ED25519"})
  void openSslReadsANewKeyAndFindsThePublishedHalf(Algorithm algorithm, @TempDir Path folder)
      throws Exception {
    Path file = Files.writeString(folder.resolve("key"), NewKey.pem(algorithm));
    Programs.run(folder, "openssl pkey -in key -pubout -outform DER -out public");
    String published =
        Publication.of(SigningKey.load("example.com", "s", file.toString(), null))
            .orElseThrow()
            .publicKey();
    assertThat(Files.readAllBytes(folder.resolve("public")))
        .endsWith(Base64.getDecoder().decode(published));
  }

  @ParameterizedTest
  @EnumSource
  void bouncyCastlesPlaceInTheProviderListChangesNothing(TestKey key) throws Exception {
    byte[] expected = of(key.pair().getPrivate()).sign(DATA);
    for (int position : new int[] {1, 99}) {
      Security.insertProviderAt(new BouncyCastleProvider(), position);
      try {
        Provider[] before = Security.getProviders();
        assertThat(KeyDecoder.decode(key.pem().getBytes(UTF_8), new char[0], null).sign(DATA))
            .isEqualTo(expected);
        assertThat(Security.getProviders()).isEqualTo(before);
      } finally {
        Security.removeProvider("BC");
      }
    }
  }

  @Test
  void correttoOnTheClassPathSignsRsaWithoutBeingRegistered() {
    Assumptions.assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64"));
    assertThat(JcaMaterial.rsa(TestKey.RSA.pair().getPrivate()).provider())
        .isEqualTo("AmazonCorrettoCryptoProvider");
    assertThat(Security.getProvider("AmazonCorrettoCryptoProvider")).isNull();
  }

  @Test
  void aCorrettoThatDoesNotWorkIsPassedOver() {
    Security.addProvider(new Provider("AmazonCorrettoCryptoProvider", "1", "has no services") {});
    try {
      assertThat(JcaMaterial.rsa(TestKey.RSA.pair().getPrivate()).provider()).isEqualTo("the JDK");
    } finally {
      Security.removeProvider("AmazonCorrettoCryptoProvider");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aKeyThatStaysInItsTokenSignsThroughItsProvider(TestKey key) throws Exception {
    PrivateKey real = key.pair().getPrivate();
    assertThatThrownBy(() -> of(new TokenKey(real)))
        .hasMessageContaining("provider must be registered");
    Provider token = new Provider("Token", "1", "signs with keys that it never gives out") {};
    token.put("Signature.SHA256withRSA", TokenSignature.class.getName());
    token.put("Signature.Ed25519", TokenSignature.class.getName());
    Security.addProvider(token);
    try {
      assertThat(of(new TokenKey(real)).sign(DATA)).isEqualTo(of(real).sign(DATA));
    } finally {
      Security.removeProvider("Token");
    }
  }

  @Test
  void namesAreNormalisedAndAKeyInTheirPlaceIsNotShown() {
    PrivateKey key = TestKey.ED25519.pair().getPrivate();
    assertThat(SigningKey.of("Bücher.Example.", "S", key))
        .hasToString("s._domainkey.xn--bcher-kva.example");
    assertThatThrownBy(() -> SigningKey.of("example.com", TestKey.ED25519.pem(), key))
        .hasMessageContaining("selector (not shown");
    assertThatThrownBy(() -> KeySource.of(of(key), of(key)))
        .hasMessageContaining("its own selector");
  }

  @Test
  void signingNeedsNeitherDnsjavaNorSlf4jNorCorretto(@TempDir Path folder) throws Exception {
    String classPath =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .filter(entry -> !entry.matches(".*(dnsjava|slf4j|Corretto).*jar"))
            .collect(Collectors.joining(File.pathSeparator));
    assertThat(Programs.run(folder, List.of("java", "-cp", classPath, SignOnly.class.getName())))
        .endsWith("true 256");
  }

  /** An application that has a resolver at hand, as for forwarding, but only signs. */
  static final class SignOnly {
    private SignOnly() {}

    public static void main(String[] arguments) throws GeneralSecurityException {
      SigningKey key = SigningKey.load("example.com", "s", TestKey.RSA.pem(), null);
      System.out.print((Dns.system() != null) + " " + key.sign(new byte[1]).length);
    }
  }

  private record TokenKey(PrivateKey inside) implements PrivateKey {
    @Override
    public String getAlgorithm() {
      return inside.getAlgorithm();
    }

    @Override
    public String getFormat() {
      return null;
    }

    @Override
    public byte[] getEncoded() {
      return null;
    }
  }

  /** Stands in for a PKCS#11 module. */
  public static final class TokenSignature extends SignatureSpi {
    private Signature inside;

    @Override
    protected void engineInitSign(PrivateKey key) throws InvalidKeyException {
      try {
        inside =
            Signature.getInstance(key.getAlgorithm().equals("RSA") ? "SHA256withRSA" : "Ed25519");
      } catch (NoSuchAlgorithmException e) {
        throw new InvalidKeyException(e);
      }
      inside.initSign(((TokenKey) key).inside());
    }

    @Override
    protected void engineUpdate(byte octet) throws SignatureException {
      inside.update(octet);
    }

    @Override
    protected void engineUpdate(byte[] data, int offset, int length) throws SignatureException {
      inside.update(data, offset, length);
    }

    @Override
    protected byte[] engineSign() throws SignatureException {
      return inside.sign();
    }

    @Override
    protected void engineInitVerify(PublicKey key) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected boolean engineVerify(byte[] signature) {
      throw new UnsupportedOperationException();
    }

    @Override
    @Deprecated
    protected void engineSetParameter(String name, Object value) {
      throw new UnsupportedOperationException();
    }

    @Override
    @Deprecated
    protected Object engineGetParameter(String name) {
      throw new UnsupportedOperationException();
    }
  }
}
