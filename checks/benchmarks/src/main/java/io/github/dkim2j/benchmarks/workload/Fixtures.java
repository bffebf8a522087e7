package io.github.dkim2j.benchmarks.workload;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.testkit.TestKey;
import jakarta.mail.MessagingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.interfaces.RSAPrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.List;

/** The keys and messages of one run, in files that all its processes share. */
public final class Fixtures {
  public static final String ROOT_PROPERTY = "dkim2j.root";
  public static final Path ROOT = Path.of(System.getProperty(ROOT_PROPERTY));
  public static final Path OUTPUT = ROOT.resolve("checks/benchmarks/target/results");
  public static final Path FOLDER = ROOT.resolve("checks/benchmarks/target/fixtures");
  public static final Path SMALL = FOLDER.resolve("4KiB.eml");
  public static final Path LARGE = FOLDER.resolve("1MiB.eml");

  public static final String DOMAIN = "sender.test";
  public static final String FROM = "billing@" + DOMAIN;
  public static final String TO = "customer@receiver.test";

  private Fixtures() {}

  public static void create() throws IOException, MessagingException {
    Files.createDirectories(FOLDER);
    Files.createDirectories(OUTPUT);
    for (TestKey key : TestKey.values()) {
      Files.writeString(pem(key), key.pem());
      Files.writeString(file(key, "txt"), key.dnsRecord());
      Files.write(file(key, "spki"), key.pair().getPublic().getEncoded());
    }
    Files.write(SMALL, Messages.octets(Messages.text()));
    Files.write(LARGE, Messages.wireForm(Messages.MIB));
  }

  public static Path pem(TestKey key) {
    return file(key, "pem");
  }

  static RSAPrivateKey rsaKey() throws IOException, GeneralSecurityException {
    String base64 = Files.readString(pem(TestKey.RSA)).replaceAll("-----.*-----", "");
    return (RSAPrivateKey)
        KeyFactory.getInstance("RSA")
            .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(base64)));
  }

  static PublicKey publicKey(TestKey key) throws IOException, GeneralSecurityException {
    return KeyFactory.getInstance(key.name())
        .generatePublic(new X509EncodedKeySpec(Files.readAllBytes(file(key, "spki"))));
  }

  /** Returns a verifier for which every domain publishes the Ed25519 key, in memory. */
  static Dkim2Verifier verifier() throws IOException {
    String prefix = TestKey.ED25519.selector() + "._domainkey.";
    List<String> record = List.of(Files.readString(file(TestKey.ED25519, "txt")));
    return Dkim2Verifier.builder()
        .dns((name, timeout) -> name.startsWith(prefix) ? record : List.of())
        .classicDkim(false)
        .build();
  }

  private static Path file(TestKey key, String extension) {
    return FOLDER.resolve(key.selector() + "." + extension);
  }
}
