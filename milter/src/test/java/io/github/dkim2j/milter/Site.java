package io.github.dkim2j.milter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.Verification;
import io.github.dkim2j.receiver.Dkim2Receiver;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestMta;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Keys, mail and milters for the tests. Every domain publishes the same two keys. */
final class Site implements AfterEachCallback {
  static final String ALICE = "alice@example.com";
  static final String BOB = "bob@example.net";
  static final String LETTER =
      """
      From: Alice <alice@example.com>\r
      To: bob@example.net\r
      Cc: cy@example.net\r
      Subject: Lunch\r
      Date: Mon, 21 Dec 2026 12:00:00 +0000\r
      Message-ID: <1@example.com>\r
      \r
      At noon?\r
      """;
  static final Dkim2Verifier VERIFIER =
      Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).build();

  private static final Map<TestKey, Path> FILES = new ConcurrentHashMap<>();

  final List<String> log = new CopyOnWriteArrayList<>();
  private final List<AutoCloseable> open = new CopyOnWriteArrayList<>();

  private static Path file(TestKey key) {
    try {
      Path file = Files.writeString(Files.createTempFile("key", ".pem"), key.pem());
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns settings with the advised pair for a domain, and with more such as {@code mode=off}.
   */
  static Properties settings(String domain, String... more) {
    Properties settings = new Properties();
    for (TestKey key : TestKey.values()) {
      String prefix = "mail.dkim2.keys." + key.selector() + ".";
      settings.setProperty(prefix + "domain", domain);
      settings.setProperty(prefix + "selector", key.selector());
      settings.setProperty(prefix + "key", FILES.computeIfAbsent(key, Site::file).toString());
      settings.setProperty(prefix + "use", key == TestKey.RSA ? "dkim1" : "both");
    }
    Stream.of(more)
        .map(line -> line.split("=", 2))
        .forEach(pair -> settings.setProperty("mail.dkim2." + pair[0], pair[1]));
    return settings;
  }

  static Dkim2Milter.Builder signer(String domain, String... more) {
    return Dkim2Milter.signing(settings(domain, more)).verifier(VERIFIER);
  }

  static Dkim2Milter.Builder verifier(Dkim2Receiver.Mode policy) {
    return Dkim2Milter.verifying(policy).verifier(VERIFIER);
  }

  /** Signs a letter from Alice to Bob, without a milter. */
  static String signed(String letter, String profile) throws IOException {
    Dkim2Signer signer =
        Dkim2Signer.builder().settings(settings("example.com", "profile=" + profile)).build();
    try (SignedMessage message = signer.sign(stream(letter), Envelope.of(ALICE, BOB))) {
      return octets(message);
    }
  }

  static String octets(SignedMessage message) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    message.copies().get(0).writeTo(out);
    return out.toString(ISO_8859_1);
  }

  static InputStream stream(String octets) {
    return new ByteArrayInputStream(octets.getBytes(ISO_8859_1));
  }

  static Verification verify(Received copy) throws IOException {
    return VERIFIER.verify(copy.stream(), Envelope.of(copy.mailFrom(), copy.recipients()));
  }

  /**
   * Asserts that the copy goes on with this many hops, and a classic signature on top that passes.
   */
  static Verification assertSigned(TestMta.Outcome outcome, int hops) throws IOException {
    assertThat(outcome.reply()).isEmpty();
    Verification verdict = verify(outcome.copy());
    assertThat(verdict.reason())
        .as("%s%n%s", verdict, outcome.copy().header())
        .isEqualTo(Verification.Reason.VERIFIED);
    assertThat(verdict.hops()).hasSize(hops);
    assertThat(verdict.authenticationResults("x")).contains("dkim=pass");
    return verdict;
  }

  static void assertClassicAlone(TestMta.Outcome outcome) throws IOException {
    assertThat(outcome.reply()).isEmpty();
    assertThat(outcome.copy().header()).doesNotContain("DKIM2-", "Message-Instance");
    assertThat(verify(outcome.copy()).authenticationResults("x"))
        .contains("dkim2=none", "dkim=pass");
  }

  Dkim2Milter start(Dkim2Milter.Builder builder) throws IOException {
    return keep(builder.log(log::add).start());
  }

  /** Starts a milter, and connects for a client on loopback. */
  TestMta mta(Dkim2Milter.Builder builder) throws IOException {
    return mta(start(builder));
  }

  TestMta mta(Dkim2Milter milter) throws IOException {
    return keep(new TestMta(milter.address())).client("127.0.0.1", 40000);
  }

  <T extends AutoCloseable> T keep(T resource) {
    open.add(0, resource);
    return resource;
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    for (AutoCloseable resource : open) {
      resource.close();
    }
  }
}
