package io.github.dkim2j.receiver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Verification;
import io.github.dkim2j.Verification.Reason;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.MailboxReader;
import jakarta.mail.Session;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What passes is what a mail program shows. */
class OtherReadersTest {
  private static final String FORGERY = "X-Note: a\rFrom: boss@bank.example\r\rPay now\r\n";
  private static final Session SESSION = Session.getInstance(new Properties());

  @RegisterExtension final Site site = new Site();

  private static Letter signed(String profile) throws IOException {
    String text = "Date: Thu, 13 Nov 2025 18:44:58 GMT\r\nMessage-ID: <1@a.test>\r\n" + Letter.TEXT;
    return Letter.signed(Map.of("profile", profile), text, "bob@b.test").get(0);
  }

  private static Letter under(String lines, Letter letter) {
    return new Letter(letter.envelope(), lines + letter.octets());
  }

  private static Verification verify(Letter letter) throws IOException {
    return Site.VERIFIER.verify(letter.open(), letter.envelope());
  }

  private static String body(MimeMessage message) throws Exception {
    return new String(message.getRawInputStream().readAllBytes(), ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void aBareCrThatShowsAnotherSenderIsRefused(String profile) throws Exception {
    Letter forged = under(FORGERY, signed(profile));
    MimeMessage shown = new MimeMessage(SESSION, forged.open());
    assertThat(shown.getFrom()).containsExactly(new InternetAddress("boss@bank.example"));
    assertThat(body(shown)).startsWith("Pay now");

    assertThat(verify(forged).reason()).isEqualTo(Reason.MALFORMED_HEADER);
    assertThat(site.deliver(forged)).startsWith("550 5.6.0").contains("bare CR");
    assertThat(verify(under(FORGERY, Letter.unsigned(Letter.TEXT))).reason())
        .isEqualTo(Reason.UNSIGNED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void aSpaceBeforeAColonPassesOnlyAboveSignedText(String profile) throws Exception {
    Letter letter = signed(profile);
    assertThat(verify(letter.edited("Subject: Hi\r\n", "Subject : Hi\r\n")).reason())
        .isEqualTo(Reason.VERIFIED);
    assertThat(site.deliver(letter.edited("Subject: Hi\r\n", "Subject : Hi\r\nX-Pay: now\r\n")))
        .startsWith("550 5.7.1 PERMERROR")
        .endsWith("some readers would show unsigned fields as the body");
    assertThat(verify(under("X-Pay : now\r\n", letter)).reason())
        .isEqualTo(Reason.MALFORMED_HEADER);
  }

  /** Other signers sign such mail, so refusing it would lose honest mail. */
  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void aFoldedLineOfWhiteSpacePassesAndEndsNoHeader(String profile) throws Exception {
    Letter letter = under("X-Note: a\r\n \r\n Pay now\r\n", signed(profile));
    assertThat(verify(letter).reason()).isEqualTo(Reason.VERIFIED);
    assertThat(body(new MimeMessage(SESSION, letter.open()))).isEqualTo("Hello\r\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void jakartaMailSplitsWhatPassesAsWeDo(String profile) throws Exception {
    List<String> pieces =
        List.of(
            "\r",
            "\n",
            "\r\n",
            "\r\r\n",
            "\r\n ",
            " ",
            "\t",
            "\u0000",
            "\u000b",
            "\f",
            "\u0085",
            ":",
            "X-B: b",
            "From: boss@bank.example");
    Letter letter = under("X-A: a\r\n", signed(profile)).edited("\r\n\r\n", "\r\nX-Z: z\r\n\r\n");
    Random random = new Random(6);
    int passed = 0;
    for (int i = 0; i < 600; i++) {
      StringBuilder octets = new StringBuilder(letter.octets());
      int end = octets.indexOf("\r\n\r\n");
      int at =
          List.of(random.nextInt(9), end - 4 + random.nextInt(8), random.nextInt(end)).get(i % 3);
      for (int count = 1 + random.nextInt(3); count > 0; count--) {
        octets.insert(at, pieces.get(random.nextInt(pieces.size())));
      }
      Letter changed = new Letter(letter.envelope(), octets.toString());
      if (verify(changed).result() == Verification.Result.PASS) {
        passed++;
        MimeMessage shown = new MimeMessage(SESSION, changed.open());
        assertThat(Collections.list(shown.getAllHeaderLines()))
            .isEqualTo(
                HeaderReader.read(changed.open(), 1 << 20).fields().stream()
                    .map(Field::octets)
                    .toList());
        assertThat(shown.getHeader("From", ",").strip()).isEqualTo("ann@a.test");
        assertThat(body(shown)).isEqualTo("Hello\r\n");
      }
    }
    assertThat(passed).isBetween(50, 550);
  }

  @Test
  void jakartaMailFindsNoOtherAddressInAnAcceptedFrom() throws AddressException {
    List<String> shapes =
        List.of(
            "x@a.test",
            "<x@a.test>",
            "(c) \"n\" <(c)\"x\"@(c)a.test(c)> (c)",
            "(c)\"x\"@a.test(c)");
    List<String> pieces =
        List.of("<", ">", "(", ")", "\"", "\\", ",", ";", ":", " ", "[", "]", "@");
    Random random = new Random(7);
    int accepted = 0;
    for (int i = 0; i < 50_000; i++) {
      StringBuilder bait = new StringBuilder("boss@bank.example");
      for (int count = random.nextInt(5); count > 0; count--) {
        bait.insert(
            random.nextBoolean() ? 0 : bait.length(), pieces.get(random.nextInt(pieces.size())));
      }
      StringBuilder from = new StringBuilder(shapes.get(i % shapes.size()));
      String value = from.insert(random.nextInt(from.length() + 1), bait).toString();
      if (MailboxReader.read(Field.of("From", value))
          .filter(mailbox -> mailbox.address().endsWith("@a.test"))
          .isPresent()) {
        accepted++;
        InternetAddress[] shown = InternetAddress.parseHeader(value, false);
        assertThat(shown).as(value).hasSize(1);
        assertThat(shown[0].getAddress()).as(value).matches(".*@(\\(.*\\))?a\\.test(\\(.*\\))?");
      }
    }
    assertThat(accepted).isGreaterThan(1000);
  }
}
