package io.github.dkim2j.testkit;

import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A key pair that the JDK makes once in each test run, with its PEM and its DNS record. */
public enum TestKey {
  ED25519("Ed25519", "ed"),
  RSA("RSA", "rsa");

  private static final Map<TestKey, KeyPair> PAIRS = new ConcurrentHashMap<>();

  private final String algorithm;
  private final String selector;

  TestKey(String algorithm, String selector) {
    this.algorithm = algorithm;
    this.selector = selector;
  }

  /** Returns the selector that tests publish this key under. */
  public String selector() {
    return selector;
  }

  public KeyPair pair() {
    return PAIRS.computeIfAbsent(this, TestKey::fresh);
  }

  /** Makes another pair of this kind. */
  public KeyPair fresh() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
      if (this == RSA) {
        generator.initialize(2048);
      }
      return generator.generateKeyPair();
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  public String pem() {
    return pem(pair());
  }

  /** Returns the private key in PKCS#8 PEM. */
  public static String pem(KeyPair pair) {
    return "-----BEGIN PRIVATE KEY-----\n"
        + Base64.getMimeEncoder(64, new byte[] {'\n'})
            .encodeToString(pair.getPrivate().getEncoded())
        + "\n-----END PRIVATE KEY-----\n";
  }

  public String dnsRecord() {
    return dnsRecord(pair());
  }

  /** Returns the text of the TXT record that publishes the key. */
  public static String dnsRecord(KeyPair pair) {
    byte[] spki = pair.getPublic().getEncoded();
    boolean rsa = pair.getPublic().getAlgorithm().equals("RSA");
    byte[] key = rsa ? spki : Arrays.copyOfRange(spki, spki.length - 32, spki.length);
    return "v=DKIM1; k="
        + (rsa ? "rsa" : "ed25519")
        + "; p="
        + Base64.getEncoder().encodeToString(key);
  }

  /** Answers a TXT query as if every domain published both keys. */
  public static List<String> txt(String name) {
    return Stream.of(values())
        .filter(key -> name.startsWith(key.selector + "."))
        .map(key -> key.dnsRecord())
        .toList();
  }
}
