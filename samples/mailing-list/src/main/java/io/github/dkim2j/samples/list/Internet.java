package io.github.dkim2j.samples.list;

import static java.util.Objects.requireNonNull;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.receiver.Dkim2Receiver;
import io.github.dkim2j.transport.Dkim2Mail;
import jakarta.mail.Session;
import java.io.IOException;
import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;

/** Stands in for DNS and mail routing. Each domain gets keys, and an SMTP server on loopback. */
final class Internet implements AutoCloseable {
  private final Map<String, KeySource> keys = new ConcurrentHashMap<>();
  private final Map<String, List<String>> zone = new ConcurrentHashMap<>();
  private final Map<String, Dkim2Receiver> servers = new ConcurrentHashMap<>();
  private final Dkim2Verifier verifier =
      Dkim2Verifier.builder().dns((name, timeout) -> zone.getOrDefault(name, List.of())).build();

  void add(String domain, Dkim2Receiver.Handler handler)
      throws GeneralSecurityException, IOException {
    KeyPairGenerator ed25519 = KeyPairGenerator.getInstance("Ed25519");
    KeyPairGenerator rsa = KeyPairGenerator.getInstance("RSA");
    rsa.initialize(2048);
    keys.put(
        domain,
        KeySource.of(
            publish(domain, "ed1", ed25519.generateKeyPair()),
            publish(domain, "rsa1", rsa.generateKeyPair()).withUse(SigningKey.Use.DKIM1)));
    servers.put(
        domain,
        Dkim2Receiver.builder()
            .hostname("mx." + domain)
            .verifier(verifier)
            .mode(Dkim2Receiver.Mode.REQUIRE)
            .handler(handler)
            .start());
  }

  /** Returns a Session that signs for one domain, and delivers to the server of an address. */
  Session session(String domain, String destination) {
    Dkim2Receiver server =
        requireNonNull(servers.get(destination.substring(destination.lastIndexOf('@') + 1)));
    Properties props = new Properties();
    props.setProperty("mail.smtp.host", InetAddress.getLoopbackAddress().getHostAddress());
    props.setProperty("mail.smtp.port", String.valueOf(server.port()));
    props.setProperty("mail.smtp.localhost", "out." + domain);
    props.setProperty("mail.from", "postmaster@" + domain);
    return Session.getInstance(Dkim2Mail.configure(props, requireNonNull(keys.get(domain))));
  }

  private SigningKey publish(String domain, String selector, KeyPair pair) {
    byte[] key = pair.getPublic().getEncoded();
    boolean rsa = pair.getPublic().getAlgorithm().equals("RSA");
    // An Ed25519 record holds the bare key, which ends the encoded form.
    byte[] published = rsa ? key : Arrays.copyOfRange(key, key.length - 32, key.length);
    zone.put(
        selector + "._domainkey." + domain,
        List.of(
            "v=DKIM1; k=%s; p=%s"
                .formatted(
                    rsa ? "rsa" : "ed25519", Base64.getEncoder().encodeToString(published))));
    return SigningKey.of(domain, selector, pair.getPrivate());
  }

  @Override
  public void close() {
    servers.values().forEach(Dkim2Receiver::close);
  }
}
