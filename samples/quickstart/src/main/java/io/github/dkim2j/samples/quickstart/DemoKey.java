package io.github.dkim2j.samples.quickstart;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.Base64;

/** A key that lasts for one run, and the TXT record that publishes it. */
record DemoKey(KeyPair pair, String dnsRecord) {
  static DemoKey ed25519() throws GeneralSecurityException {
    KeyPair pair = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    byte[] wrapped = pair.getPublic().getEncoded();
    // The record holds the bare key, which ends the encoded form (RFC 8463 section 4.2).
    return published(
        pair, "ed25519", Arrays.copyOfRange(wrapped, wrapped.length - 32, wrapped.length));
  }

  static DemoKey rsa() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(2048);
    KeyPair pair = generator.generateKeyPair();
    return published(pair, "rsa", pair.getPublic().getEncoded());
  }

  private static DemoKey published(KeyPair pair, String type, byte[] key) {
    return new DemoKey(
        pair, "v=DKIM1; k=" + type + "; p=" + Base64.getEncoder().encodeToString(key));
  }

  /** Returns the lines that {@code keygen} would write, but with the key in place of its file. */
  String settings(String selector, String use) {
    return """
        mail.dkim2.keys.%1$s.domain=example.com
        mail.dkim2.keys.%1$s.selector=%1$s
        mail.dkim2.keys.%1$s.key=-----BEGIN PRIVATE KEY-----\\n%2$s\\n-----END PRIVATE KEY-----
        mail.dkim2.keys.%1$s.use=%3$s
        """
        .formatted(
            selector, Base64.getEncoder().encodeToString(pair.getPrivate().getEncoded()), use);
  }
}
