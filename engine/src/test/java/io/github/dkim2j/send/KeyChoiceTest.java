package io.github.dkim2j.send;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.TestKey;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A key is written as {@code SELECTOR:DOMAIN}, with {@code :USE} unless it makes both kinds. */
class KeyChoiceTest {
  private static final Logger LOG = Logger.getLogger("io.github.dkim2j");
  private static final Dkim2Verifier VERIFIER =
      Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).build();
  private static final String READER = "to@reader.test";
  private static final String TWO_DOMAINS = "ed:shop.test rsa:shop.test:dkim1 rsa:bounces.test";

  private final List<String> warnings = new ArrayList<>();
  private final Handler listener =
      new Handler() {
        @Override
        public void publish(LogRecord record) {
          warnings.add(record.getMessage());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  private record Sent(Envelope envelope, String octets) {
    IncomingMessage arrive() throws IOException {
      return IncomingMessage.read(VERIFIER, stream(octets), envelope);
    }

    Verification verify() throws IOException {
      return VERIFIER.verify(stream(octets), envelope);
    }

    /** Returns a tag of each field with this name, from the top. */
    List<String> tags(String field, String tag) {
      return Pattern.compile("(?m)^" + field + ":(?:.*;)?" + tag + "=([^;]*)")
          .matcher(octets.replaceAll("\r\n[ \t]| ", ""))
          .results()
          .map(match -> match.group(1))
          .toList();
    }

    String classicKey() {
      return String.join(
          ":", Stream.of("s", "d").flatMap(tag -> tags("DKIM-Signature", tag).stream()).toList());
    }
  }

  @BeforeEach
  void listen() {
    LOG.addHandler(listener);
  }

  @AfterEach
  void stopListening() {
    LOG.removeHandler(listener);
  }

  private static InputStream stream(String octets) {
    return new ByteArrayInputStream(octets.getBytes(ISO_8859_1));
  }

  private static SigningKey key(String name) {
    String[] parts = (name + ":both").split(":", -1);
    TestKey kind = parts[0].equals("rsa") ? TestKey.RSA : TestKey.ED25519;
    return SigningKey.of(parts[1], parts[0], kind.pair().getPrivate())
        .withUse(SigningKey.Use.valueOf(parts[2].toUpperCase(Locale.ROOT)));
  }

  private static Dkim2Signer signer(String keys, String... settings) {
    Properties properties = new Properties();
    for (String name : keys.split(" ", -1)) {
      SigningKey key = key(name);
      String prefix = "mail.dkim2.keys." + name.replace(':', '-') + ".";
      properties.put(prefix + "domain", key.domain());
      properties.put(prefix + "selector", key.selector());
      properties.put(prefix + "use", key.use().name());
      properties.put(
          prefix + "key", (name.startsWith("rsa") ? TestKey.RSA : TestKey.ED25519).pem());
    }
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      properties.put("mail.dkim2." + parts[0], parts[1]);
    }
    return Dkim2Signer.builder().settings(properties).build();
  }

  private static List<Sent> copies(SignedMessage signed) throws IOException {
    try (signed) {
      List<Sent> copies = new ArrayList<>();
      for (SignedMessage.Copy copy : signed.copies()) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        copy.writeTo(octets);
        copies.add(new Sent(copy.envelope(), octets.toString(ISO_8859_1)));
      }
      return copies;
    }
  }

  private static InputStream message(String from) {
    return stream("From: a@" + from + "\r\nTo: " + READER + "\r\n\r\nHello\r\n");
  }

  private static Sent send(Dkim2Signer signer, String from, String mailFrom) throws IOException {
    return copies(signer.sign(message(from), Envelope.of("b@" + mailFrom, READER))).get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "ed:news.a.test rsa:a.test,                    news.a.test,    news.a.test, rsa:a.test",
    "ed:news.a.test rsa:a.test:dkim1,              news.a.test,    news.a.test, rsa:a.test",
    "ed:eu.news.a.test rsa:news.a.test rsa:a.test, eu.news.a.test, a.test,      rsa:news.a.test",
    "ed:news.a.test rsa:a.test:dkim2,              news.a.test,    news.a.test, ed:news.a.test",
    "ed:a.test rsa:x.y.a.test rsa:zzzzzz.a.test,   a.test,         a.test,      rsa:zzzzzz.a.test",
    "ed:a.test rsa:out.a.test,                     news.a.test,    out.a.test,  rsa:out.a.test",
    "ed:a.test rsa:nota.test,                      a.test,         a.test,      ed:a.test",
    "ed:a.test rsa:b.test,                         a.test,         b.test,      ed:a.test",
    "ed:a.test:dkim2 rsa:b.test,                   a.test,         b.test,      rsa:b.test"
  })
  void theClassicKeyIsTheClosestRsaKeyThatAligns(
      String keys, String from, String mailFrom, String classic) throws IOException {
    Sent sent = send(signer(keys), from, mailFrom);
    assertThat(sent.classicKey()).isEqualTo(classic);
    assertThat(sent.verify().reason()).isEqualTo(Verification.Reason.VERIFIED);
  }

  @ParameterizedTest
  @CsvSource({
    "ed:a.test ed:news.a.test ed:out.a.test, news.a.test, out.a.test,  a.test",
    "ed:news.a.test ed:out.a.test,           news.a.test, out.a.test,  news.a.test out.a.test",
    "ed:a.test ed:b.test,                    news.a.test, out.b.test,  a.test b.test",
    "ed:out.a.test,                          a.test,      x.out.a.test, out.a.test"
  })
  void aCommonParentSignsOrElseBothDomainsOrElseASubdomain(
      String keys, String from, String mailFrom, String signers) throws IOException {
    Verification verdict = send(signer(keys), from, mailFrom).verify();
    assertThat(verdict.reason()).isEqualTo(Verification.Reason.VERIFIED);
    assertThat(verdict.hops())
        .extracting(Verification.Hop::domain)
        .containsExactly(signers.split(" "));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachCopyOfAHandoverNamesOnlyItsOwnRecipient(boolean readable) throws IOException {
    Envelope envelope = Envelope.of("b@bounces.test", READER, "hidden@reader.test");
    List<Sent> copies =
        copies(
            signer(TWO_DOMAINS, "envelope-headers=" + readable)
                .sign(message("shop.test"), envelope));

    assertThat(copies).hasSize(2);
    assertThat(copies.get(0).octets()).doesNotContain("hidden");
    for (Sent copy : copies) {
      assertThat(copy.tags("DKIM2-Signature", "d")).containsExactly("bounces.test", "shop.test");
      assertThat(copy.tags("DKIM2-Signature", "nd")).containsExactly("bounces.test");
      assertThat(copy.tags("DKIM2-Sig-mf", "i")).isEqualTo(readable ? List.of("2") : List.of());
      assertThat(copy.tags("Message-Instance", "m")).containsExactly("1");
      assertThat(copy.classicKey()).isEqualTo("rsa:shop.test");
      Verification verdict = copy.verify();
      assertThat(verdict.reason()).isEqualTo(Verification.Reason.VERIFIED);
      assertThat(verdict.hops().get(0).envelope()).isEmpty();
      assertThat(verdict.hops().get(1).envelope().orElseThrow().recipients())
          .isEqualTo(copy.envelope().recipients());
    }
  }

  @Test
  void aHandoverCanBeForwarded() throws IOException {
    Sent sent = send(signer(TWO_DOMAINS), "shop.test", "bounces.test");
    try (IncomingMessage arrived = sent.arrive()) {
      Envelope onward = Envelope.of(READER, "next@other.test");
      Verification verdict =
          copies(
                  signer("rsa:reader.test")
                      .forward(arrived, stream(sent.octets() + "PS\r\n"), onward))
              .get(0)
              .verify();
      assertThat(verdict.reason()).isEqualTo(Verification.Reason.VERIFIED);
      assertThat(verdict.hops()).hasSize(3);
    }
  }

  @Test
  void theBounceOfAHandoverIsAuthenticAndEndsWithUs() throws IOException {
    try (IncomingMessage arrived =
        send(signer(TWO_DOMAINS), "shop.test", "bounces.test").arrive()) {
      Bounce bounce = Bounce.of(arrived, READER, "5.1.1", "Unknown");
      Sent report = copies(signer("rsa:reader.test").sign(bounce.open(), bounce.envelope())).get(0);
      assertThat(report.envelope().recipients()).containsExactly("b@bounces.test");
      try (IncomingMessage returned = report.arrive()) {
        for (BounceCheck check :
            List.of(
                BounceCheck.of(returned, "bounces.test"),
                BounceCheck.of(returned, "shop.test", "bounces.test"))) {
          assertThat(check.reason()).isEqualTo(BounceCheck.Reason.AUTHENTIC);
          assertThat(check.reports())
              .containsExactly(new BounceCheck.Report(READER, "failed", "5.1.1"));
          assertThat(check.passBack()).isEmpty();
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"core", "rcpt"})
  void theOtherProfilesHaveNoHandover(String profile) {
    assertThatThrownBy(
            () -> send(signer(TWO_DOMAINS, "profile=" + profile), "shop.test", "bounces.test"))
        .hasMessageContaining("only in the ietf profile");
  }

  @ParameterizedTest
  @ValueSource(strings = {"dkim2=true", "dkim2=false"})
  void aKeyForMailFromAloneMakesAClassicSignatureOnRequest(String setting) throws IOException {
    assertThatThrownBy(() -> send(signer("rsa:bounces.test", setting), "shop.test", "bounces.test"))
        .hasMessageContaining("no key fits From domain shop.test");

    Sent sent =
        send(
            signer("rsa:bounces.test", setting, "on-unsignable=send"),
            "shop.test",
            "eu.bounces.test");
    assertThat(sent.classicKey()).isEqualTo("rsa:bounces.test");
    assertThat(sent.octets()).doesNotContain("DKIM2");
  }

  @Test
  void aDomainWithoutRsaIsWarnedOfOnceAndBeforeAnyMail() throws IOException {
    String keys = "ed:bare.test ed:news.covered.test rsa:covered.test rsa:misused.test:dkim2";
    signer(keys, "dkim1=false");
    assertThat(warnings).isEmpty();

    signer(keys);
    Dkim2Signer.builder().keys(key("ed:coded.test")).build();
    List<String> atStartUp = List.copyOf(warnings);
    send(signer(keys), "bare.test", "bare.test");

    assertThat(warnings)
        .isEqualTo(atStartUp)
        .map(text -> text.substring(0, text.indexOf(" has no RSA key")))
        .containsExactly("bare.test", "misused.test", "coded.test");
  }

  @Test
  void aKeySourceWithoutRsaIsWarnedOfAtItsFirstMessage() throws IOException {
    List<String> asked = new ArrayList<>();
    KeySource source =
        domain -> {
          asked.add(domain);
          return List.of(key("ed:" + domain));
        };
    Dkim2Signer signer = Dkim2Signer.builder().keySource(source).build();
    send(signer, "customer.test", "customer.test");
    send(signer, "customer.test", "customer.test");

    assertThat(warnings).singleElement().asString().startsWith("customer.test has no RSA key");
    assertThat(asked).containsExactly("customer.test", "customer.test");
  }

  @ParameterizedTest
  @CsvSource({
    "a_b:n.test, 1",
    "-a:n.test, 1",
    "a-:n.test, 1",
    "a:x_y.test, 1",
    "a-b.c:n--m.test, 0"
  })
  void aNameOutsideTheDraftsGrammarIsWarnedOfOnce(String key, int count) {
    signer(key, "dkim1=false");
    signer(key, "dkim1=false");
    assertThat(warnings).hasSize(count).allMatch(text -> text.startsWith("Strict DKIM2 verifiers"));
  }

  @Test
  void aSubdomainThatSignsForItsParentIsWarnedOfOnce() throws IOException {
    Dkim2Signer signer = signer("rsa:out.parent.test");
    send(signer, "out.parent.test", "out.parent.test");
    assertThat(warnings).isEmpty();

    send(signer, "parent.test", "out.parent.test");
    send(signer("rsa:out.parent.test"), "parent.test", "out.parent.test");
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("key of out.parent.test", "Add a key for parent.test");
  }
}
