package io.github.dkim2j.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Base64;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.crypto.params.MLDSAParameters;
import org.bouncycastle.crypto.params.MLDSAPrivateKeyParameters;
import org.bouncycastle.crypto.util.OpenSSHPrivateKeyUtil;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.crypto.util.PrivateKeyInfoFactory;
import org.bouncycastle.crypto.util.ScryptConfig;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptor;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfoBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;

/** Key files in each form that the engine reads. Their passwords are cheap to check. */
final class KeyFileSeeds {
  private KeyFileSeeds() {}

  static List<String> all()
      throws IOException, GeneralSecurityException, OperatorCreationException {
    return Stream.concat(repeatable().stream(), salted().stream()).toList();
  }

  /** Those that are the same in every run. */
  static List<String> repeatable() throws IOException {
    byte[] edDer = Mail.ED_PAIR.getPrivate().getEncoded();
    String ed = Mail.octets(edDer);
    byte[] rsaDer = Mail.RSA_PAIR.getPrivate().getEncoded();
    byte[] pkcs1 = pkcs1();
    String pem = pem("PRIVATE KEY", "", edDer);
    return List.of(
        ed,
        pem,
        pem.replace("\n", "\\n"),
        Mail.octets(pem.getBytes(UTF_16)),
        Mail.base64(ed),
        Mail.base64(ed.substring(ed.length() - 32)),
        Mail.octets(rsaDer),
        Mail.octets(pkcs1),
        pem("RSA PRIVATE KEY", "", pkcs1),
        mlDsa(MLDSAPrivateKeyParameters.SEED_ONLY),
        mlDsa(MLDSAPrivateKeyParameters.EXPANDED_KEY),
        mlDsa(MLDSAPrivateKeyParameters.BOTH),
        pem(
            "OPENSSH PRIVATE KEY",
            "",
            OpenSSHPrivateKeyUtil.encodePrivateKey(PrivateKeyFactory.createKey(edDer))),
        pem("PUBLIC KEY", "", Mail.ED_PAIR.getPublic().getEncoded()),
        Mail.record(Mail.ED));
  }

  private static byte[] pkcs1() {
    return PrivateKeyInfo.getInstance(Mail.RSA_PAIR.getPrivate().getEncoded())
        .getPrivateKey()
        .getOctets();
  }

  /** Each has a random salt. */
  private static List<String> salted()
      throws IOException, GeneralSecurityException, OperatorCreationException {
    return List.of(
        traditional(pkcs1()),
        encrypted(
            new JcePKCSPBEOutputEncryptorBuilder(NISTObjectIdentifiers.id_aes256_CBC)
                .setIterationCount(2)),
        encrypted(
            new JcePKCSPBEOutputEncryptorBuilder(
                    PKCSObjectIdentifiers.pbeWithSHAAnd3_KeyTripleDES_CBC)
                .setIterationCount(2)),
        encrypted(
            new JcePKCSPBEOutputEncryptorBuilder(
                new ScryptConfig.Builder(2, 1, 1).build(), NISTObjectIdentifiers.id_aes128_CBC)),
        store("JKS"),
        store("PKCS12"));
  }

  private static String mlDsa(int form) throws IOException {
    MLDSAPrivateKeyParameters key =
        new MLDSAPrivateKeyParameters(MLDSAParameters.ml_dsa_44, new byte[32]);
    return Mail.octets(
        PrivateKeyInfoFactory.createPrivateKeyInfo(key.withPreferredFormat(form)).getEncoded());
  }

  private static String pem(String label, String headers, byte[] der) {
    return "-----BEGIN "
        + label
        + "-----\n"
        + headers
        + Base64.getMimeEncoder().encodeToString(der)
        + "\n-----END "
        + label
        + "-----\n";
  }

  private static String traditional(byte[] pkcs1) throws IOException {
    PEMEncryptor cipher =
        new JcePEMEncryptorBuilder("AES-128-CBC")
            .setProvider(new BouncyCastleProvider())
            .build(KeyFilesTarget.password());
    String headers =
        "Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,"
            + HexFormat.of().formatHex(cipher.getIV())
            + "\n\n";
    return pem("RSA PRIVATE KEY", headers, cipher.encrypt(pkcs1));
  }

  private static String encrypted(JcePKCSPBEOutputEncryptorBuilder cipher)
      throws IOException, OperatorCreationException {
    return Mail.octets(
        new PKCS8EncryptedPrivateKeyInfoBuilder(Mail.ED_PAIR.getPrivate().getEncoded())
            .build(cipher.setProvider(new BouncyCastleProvider()).build(KeyFilesTarget.password()))
            .getEncoded());
  }

  private static String store(String type)
      throws IOException, GeneralSecurityException, OperatorCreationException {
    for (String use : List.of("key", "cert")) {
      System.setProperty("keystore.pkcs12." + use + "PbeIterationCount", "2");
    }
    System.setProperty("keystore.pkcs12.macIterationCount", "2");
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    store.setKeyEntry(
        "mail",
        Mail.ED_PAIR.getPrivate(),
        KeyFilesTarget.password(),
        new Certificate[] {certificate()});
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    store.store(out, KeyFilesTarget.password());
    return out.toString(ISO_8859_1);
  }

  private static Certificate certificate()
      throws GeneralSecurityException, OperatorCreationException {
    X500Principal name = new X500Principal("CN=" + Mail.DOMAIN);
    Date now = Date.from(Mail.CLOCK.instant());
    return new JcaX509CertificateConverter()
        .getCertificate(
            new JcaX509v3CertificateBuilder(
                    name, BigInteger.ONE, now, now, name, Mail.ED_PAIR.getPublic())
                .build(new JcaContentSignerBuilder("Ed25519").build(Mail.ED_PAIR.getPrivate())));
  }
}
