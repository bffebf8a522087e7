package io.github.dkim2j.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Dns;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.Verification;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.mime.MessageSource;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** Keys, a clock and messages that are the same in every run, so that a finding can be replayed. */
final class Mail {
  static final String DOMAIN = "a.test";
  static final List<String> PROFILES = List.of("ietf", "core", "rcpt");
  static final Clock CLOCK = Clock.fixed(Instant.ofEpochSecond(1_800_000_000L), ZoneOffset.UTC);
  static final Envelope ENVELOPE = Envelope.of("ann@a.test", "bob@b.test");
  static final String HEADER =
      """
      From: Ann <ann@a.test>\r
      To: bob@b.test\r
      Subject: Hello\r
      Date: Fri, 15 Jan 2027 08:00:00 +0000\r
      Message-ID: <1@a.test>\r
      """;
  static final String BODY = "one\r\ntwo\r\nthree\r\n";
  static final String PLAIN = HEADER + "\r\n" + BODY;
  static final KeyPair ED_PAIR = pair("Ed25519", 255);
  static final KeyPair RSA_PAIR = pair("RSA", 1024);
  static final SigningKey ED = SigningKey.of(DOMAIN, "ed", ED_PAIR.getPrivate());
  static final SigningKey RSA = SigningKey.of(DOMAIN, "rsa", RSA_PAIR.getPrivate());

  private static final Map<String, List<String>> RECORDS =
      Map.of("ed", List.of(record(ED)), "rsa", List.of(record(RSA)));

  /** Finds both keys under every domain. */
  static final Dkim2Verifier VERIFIER =
      verifier(
          (name, timeout) -> RECORDS.getOrDefault(name.substring(0, name.indexOf('.')), List.of()));

  private Mail() {}

  private static KeyPair pair(String algorithm, int bits) {
    try {
      SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
      random.setSeed(bits);
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
      generator.initialize(bits, random);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  static String record(SigningKey key) {
    return Publication.of(key).orElseThrow().text();
  }

  static Dkim2Verifier verifier(Dns dns) {
    return Dkim2Verifier.builder().clock(CLOCK).dns(dns).build();
  }

  static Properties settings(String profile, SigningKey... keys) {
    Properties settings = new Properties();
    settings.put("mail.dkim2.profile", profile);
    settings.put("mail.dkim2.dkim1", "false");
    if (profile.equals("rcpt")) {
      settings.put("mail.dkim2.next-domain", "b.test");
    }
    settings.put("mail.dkim2.clock", CLOCK);
    settings.put("mail.dkim2.key-source", KeySource.of(keys));
    return settings;
  }

  static Dkim2Signer signer(String profile, SigningKey... keys) {
    return Dkim2Signer.builder().settings(settings(profile, keys)).build();
  }

  static String sign(Dkim2Signer signer, String message) {
    try (SignedMessage signed = signer.sign(stream(message), ENVELOPE)) {
      return written(signed.copies().get(0)::writeTo);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Verification verify(Dkim2Verifier verifier, String message, Envelope envelope)
      throws IOException {
    Verification verification = verifier.verify(stream(message), envelope);
    Invariants.requireSafeToShow(verification);
    return verification;
  }

  static boolean passed(Verification verification) {
    return verification.result() == Verification.Result.PASS;
  }

  static String written(MessageSource source) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    source.writeTo(out);
    return out.toString(ISO_8859_1);
  }

  static InputStream stream(String octets) {
    return new ByteArrayInputStream(octets.getBytes(ISO_8859_1));
  }

  static String octets(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  static String base64(String octets) {
    return Base64.getEncoder().encodeToString(octets.getBytes(ISO_8859_1));
  }
}
