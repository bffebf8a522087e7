package io.github.dkim2j.cli;

import static io.github.dkim2j.cli.Site.ENVELOPE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Dns;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.testkit.DnsServer;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyTest {
  private static final String MBOX = "From alice@example.com Mon Dec 21 12:00:00 2026\n";

  private Site site;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    site = new Site(folder);
  }

  private void assertFault(Run run, String reason, String fault) {
    assertThat(run.json().text("reason")).isEqualTo(reason);
    assertThat(run.json().text("fault")).isEqualTo(fault);
  }

  @Test
  void aPassShowsEachHop() throws IOException {
    Path message = site.file(site.signed());

    assertThat(site.verify(message, ENVELOPE).exits(0).out())
        .startsWith("PASS")
        .containsPattern("HOP +DOMAIN +STATUS +SIGNED +MAIL FROM +RCPT TO")
        .containsPattern(
            "1 +example.com +verified +\\S+Z +<alice@example.com> +<bob@example.net> +s=ed");
    Tree verdict = site.verify(message, ENVELOPE, "--json").exits(0).json();
    assertThat(verdict.text("result")).isEqualTo("pass");
    assertThat(verdict.text("reason")).isEqualTo("verified");
    assertThat(verdict.list("hops").get(0).texts("rcptTo")).containsExactly("bob@example.net");
  }

  @Test
  void classicDkimIsReportedAndLeavesTheExitCodeToDkim2() throws IOException {
    String signed = site.signed();
    Path alone = site.file(signed.substring(signed.indexOf("DKIM-Signature:")));
    assertThat(site.verify(alone, ENVELOPE).exits(1).out())
        .startsWith("NONE")
        .contains("Classic DKIM: dkim=pass d=example.com s=ed");
    Tree verdict = site.verify(alone, ENVELOPE, "--json").exits(1).json();
    assertThat(verdict.text("result")).isEqualTo("none");
    assertThat(verdict.text("dkim")).isEqualTo("pass");
    assertThat(verdict.list("dkimSignatures").get(0).text("domain")).isEqualTo("example.com");

    Path broken = site.file(signed.replace("DKIM-Signature:", "DKIM-Signature: zz=1;"));
    assertThat(site.verify(broken, ENVELOPE).exits(0).out())
        .contains("dkim=fail d=example.com s=ed (DKIM-Signature selector ed incorrect signature)");
    assertThat(site.verify(broken, ENVELOPE, "--no-classic-dkim").exits(0).out())
        .doesNotContain("dkim=");
  }

  @ParameterizedTest
  @CsvSource({
    "<1@example.com>, <2@relay.example>, alice@example.com, bob@example.net, headers_changed, headers",
    "At noon?, At one?, alice@example.com, bob@example.net, body_changed, body",
    "Lunch, Lunch, bounces@example.com, bob@example.net, mail_from_mismatch, envelope",
    "Lunch, Lunch, alice@example.com, eve@example.net, rcpt_to_mismatch, envelope"
  })
  void itSaysWhatARelayRewrote(
      String before, String after, String from, String to, String reason, String fault)
      throws IOException {
    Path message = site.file(site.signed().replace(before, after));
    List<String> envelope = List.of("--mail-from", from, "--rcpt", to);

    assertThat(site.verify(message, envelope).exits(1).out())
        .startsWith("FAIL")
        .contains("At fault: the " + fault + ".");
    assertFault(site.verify(message, envelope, "--json").exits(1), reason, fault);
  }

  @ParameterizedTest
  @CsvSource({"core, 1, At fault: the envelope.", "rcpt, 0, MAIL FROM is not signed"})
  void itSaysWhatARelayRewroteInTheOtherProfiles(String profile, int exit, String sender)
      throws IOException {
    site.set("mail.dkim2.profile=" + profile);
    String signed = site.signed();

    assertThat(site.verify(site.file(signed.replace("At noon", "At one")), ENVELOPE).exits(1).out())
        .contains("At fault: the body.");
    assertThat(site.verify(site.file(signed.replace("<1@", "<2@")), ENVELOPE).exits(1).out())
        .contains("At fault: the headers or the key.");
    assertThat(
            site.verify(
                    site.file(signed),
                    "--mail-from",
                    "bounces@example.com",
                    "--rcpt",
                    "bob@example.net")
                .exits(exit)
                .out())
        .contains(sender);
  }

  @Test
  void itBlamesAMissingKeyAndAnOldSignature() throws IOException {
    Path message = site.file(site.signed());
    String signedAt =
        site.verify(message, ENVELOPE, "--json").json().list("hops").get(0).text("time");

    assertThat(
            site.verify(message, ENVELOPE, "--now", Long.parseLong(signedAt) + 90 * 86_400)
                .exits(1)
                .out())
        .contains("At fault: the clock.", "--now " + signedAt);
    site.verify(message, ENVELOPE, "--now", signedAt).exits(0);
    Files.writeString(site.zone, "example.com. IN TXT \"v=spf1 -all\"\n");
    assertThat(site.verify(message, ENVELOPE).exits(1).out())
        .startsWith("PERMERROR")
        .contains("At fault: the key.");
  }

  @Test
  void aResolverThatFailsGivesExit75() throws IOException {
    Path message = site.file(site.signed());
    try (DnsServer dns = DnsServer.start()) {
      List<String> resolver = List.of("--dns", "127.0.0.1:" + dns.address().getPort());
      dns.txt("ed._domainkey.example.com", TestKey.ED25519.dnsRecord());
      Run.of("verify", message, ENVELOPE, resolver).exits(0);
      dns.mode(DnsServer.Mode.SERVFAIL);

      assertFault(
          Run.of("verify", message, ENVELOPE, resolver, "--json").exits(75),
          "key_unavailable",
          "dns");
    }
  }

  @Test
  void withoutAnEnvelopeItIsNeverAPass() throws IOException {
    Path message = site.file(site.signed());

    site.verify(message).failsWith(2, "--mail-from", "--rcpt", "--no-envelope");
    site.verify(message, "--rcpt", "bob@example.net").failsWith(2, "--mail-from");
    site.verify(message, "--no-envelope", ENVELOPE).failsWith(2, "not both");
    assertThat(site.verify(message, "--no-envelope").exits(1).out())
        .startsWith("NEUTRAL")
        .contains("Replay was not checked");
  }

  @Test
  void anUnsignedMessageIsNone() throws IOException {
    assertThat(
            site.verify(site.file(Site.LETTER), ENVELOPE, "--json").exits(1).json().text("result"))
        .isEqualTo("none");
  }

  @Test
  void noneComesWithItsCauseIfThatLiesInTheFile() throws IOException {
    site.verify(site.file("Original message\n\n" + site.signed()), ENVELOPE)
        .failsWith(1, "below its header");
    site.verify(site.file(""), ENVELOPE).failsWith(1, "is empty");
    site.verify(site.key, ENVELOPE).failsWith(1, "not a mail message");
    assertThat(site.verify(site.file(Site.LETTER), ENVELOPE).exits(1).err()).isEmpty();
  }

  private Path forwarded(ForwardOption... options) throws IOException {
    Files.writeString(
        site.zone,
        Files.readString(site.zone).replace("example.com", "example.net"),
        StandardOpenOption.APPEND);
    Dkim2Verifier verifier = Dkim2Verifier.builder().dns(Dns.zoneFile(site.zone)).build();
    Dkim2Signer list =
        Dkim2Signer.builder()
            .keys(SigningKey.load("example.net", "ed", TestKey.ED25519.pem(), null))
            .build();
    String signed = site.signed();
    byte[] changed =
        (signed.replace("Subject: ", "Subject: [talk] ") + "A footer\r\n").getBytes(UTF_8);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (IncomingMessage received =
            IncomingMessage.read(
                verifier,
                new ByteArrayInputStream(signed.getBytes(UTF_8)),
                Envelope.of("alice@example.com", "bob@example.net"));
        SignedMessage next =
            list.forward(
                received,
                new ByteArrayInputStream(changed),
                Envelope.of("talk@example.net", "carol@example.org"),
                options)) {
      next.copies().get(0).writeTo(out);
    }
    return site.file(out.toByteArray());
  }

  @Test
  void aLaterHopShowsWhatItChanged() throws IOException {
    assertThat(
            site.verify(
                    forwarded(), "--mail-from", "talk@example.net", "--rcpt", "carol@example.org")
                .exits(0)
                .out())
        .containsPattern("1 +example.com +verified")
        .containsPattern(
            "2 +example.net +verified .*<carol@example.org> +s=ed; changed .*subject, the body");
  }

  @Test
  void aLocalpassIsNotExit0() throws IOException {
    Path message = forwarded(ForwardOption.REDACT_BODY);
    List<String> words =
        List.of("--json", "--mail-from", "talk@example.net", "--rcpt", "carol@example.org");

    assertFault(site.verify(message, words).exits(1), "null_recipe", "body");
    assertThat(
            site.verify(message, words, "--localpass", "example.net")
                .exits(1)
                .json()
                .text("result"))
        .isEqualTo("localpass");
  }

  @Test
  void itReadsMessagesAsTheyAreSaved() throws IOException {
    String crlf = site.signed();
    String lf = crlf.replace("\r\n", "\n");

    for (String saved :
        List.of(
            lf,
            "\uFEFF" + crlf,
            "\uFEFF" + lf,
            MBOX + lf + "\n",
            MBOX + crlf,
            "\uFEFF" + MBOX + lf,
            "\r\n" + crlf,
            crlf.strip(),
            crlf.replace("\r\n", "\r"),
            crlf.replace("\r\n", "\r\r\n"))) {
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
        site.verify(site.file(saved.getBytes(Charset.forName(charset))), ENVELOPE).exits(0);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void mendingASavedFileNeverHidesABareCr(String profile) throws IOException {
    site.set("mail.dkim2.profile=" + profile);
    String signed = site.signed();
    for (String above :
        List.of(
            "X-Note: a\rFrom: boss@bank.example\r\rPay now\r\n",
            "From a\rFrom: boss@bank.example\r\rPay now\n",
            "From \u000b: boss@bank.example\n",
            "X-Note: a\r\r\nX-Pay: now\r\n",
            "X-Note: a\rX-Pay: " + "now ".repeat(1100) + "\r\n",
            "\rX-Pay: now\r\n")) {
      Run run = site.verify(site.file(above + signed), ENVELOPE, "--json").exits(1);
      assertFault(run, "malformed_header", "syntax");
    }
  }

  @Test
  void aFailureMentionsHowSavingMayHaveCausedIt() throws IOException {
    String signed = site.run("sign", site.file(Site.LETTER + "From here on\r\n")).exits(0).out();

    assertThat(
            site.verify(site.file(MBOX + signed.replace("From here", ">From here")), ENVELOPE)
                .exits(1)
                .err())
        .contains("mbox");
  }

  @Test
  void theFileMayComeLastOrFromStandardInput() throws IOException {
    String signed = site.signed();

    Run.of("verify", "--keys", site.zone, ENVELOPE, site.file(signed)).exits(0);
    Run.with(
            signed.getBytes(ISO_8859_1),
            Map.of(),
            "verify",
            "-",
            "--keys",
            site.zone,
            "--mail-from=<alice@EXAMPLE.com>",
            "--rcpt",
            "<bob@example.net>")
        .exits(0);
    Run.with(signed.getBytes(ISO_8859_1), Map.of(), "verify", "--keys", site.zone, ENVELOPE, "-")
        .exits(0);
  }

  @Test
  void aParameterCountsOnlyBesideItsOwnRecipient() throws IOException {
    site.set("mail.dkim2.profile=rcpt");
    Received copy;
    try (TestServer server = new TestServer().offering("DKIM2")) {
      site.run("send", site.file(Site.WITH_BCC), "--server", "127.0.0.1:" + server.port()).exits(0);
      copy = server.received().get(0);
    }
    Path message = site.file(copy.bytes());
    String proof = copy.parameters().get("carol@example.org");
    List<String> start = List.of("--json", "--mail-from", "alice@example.com", "--rcpt");

    site.verify(message, start, "<carol@example.org> NOTIFY=NEVER " + proof).exits(0);
    site.verify(message, start, "carol@example.org", proof).exits(0);
    assertFault(
        site.verify(message, start, "dave@example.org " + proof).exits(1),
        "invalid_recipient_proof",
        "envelope");
    assertFault(
        site.verify(message, start, "carol@example.org").exits(1),
        "missing_recipient_proof",
        "envelope");
    site.verify(message, start, proof, "carol@example.org").failsWith(2, "after the address");
  }

  @Test
  void twoAddressesInOneWordAreNotTakenForOneWithParameters() throws IOException {
    Path message = site.file(site.signed());

    for (String word :
        List.of(
            "bob@example.net eve@example.net",
            "bob@example.net,eve@example.net",
            "bob@example.net eve=x@example.net")) {
      site.verify(message, "--mail-from", "alice@example.com", "--rcpt", word)
          .failsWith(2, "is not a mail address");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\u001B[2J", "\u0007\b", "\u009B31m", "\u202E", "\u2028", "\u007F"})
  void aMessageCannotPutControlCharactersOnTheTerminal(String control) throws IOException {
    String signed = site.signed();
    String address =
        Base64.getEncoder().encodeToString(("<b" + control + "@example.net>").getBytes(UTF_8));

    for (String message :
        List.of(
            signed.replaceFirst("rt=[^;]*;", "rt=" + address + ";"),
            signed.replaceFirst("i=1;", "i=1; f=" + control + "; n=" + control + ";"),
            signed.replaceFirst("d=example", "d=" + control),
            control + "\r\n" + signed)) {
      Path file = site.file(message.getBytes(UTF_8));
      Run readable = site.verify(file, ENVELOPE).exits(1);
      Run json = site.verify(file, ENVELOPE, "--json").exits(1);

      assertThat(readable.out() + readable.err())
          .doesNotContainPattern("[\\p{Cc}\\p{Cf}\\p{Zl}&&[^\\r\\n]]");
      assertThat(json.out().strip()).matches("[ -~]+");
      assertThat(json.json().text("result")).isIn("fail", "permerror");
    }
  }

  @Test
  void badInputIsOneLineAndExit2() throws IOException {
    Path message = site.file(Site.LETTER);

    site.verify(site.folder.resolve("absent.eml"), ENVELOPE)
        .failsWith(2, "absent.eml", "no such file");
    site.verify(site.folder, ENVELOPE).failsWith(2, "cannot read");
    site.verify(message, ENVELOPE, "second.eml").failsWith(2, "one message at a time");
    site.verify(site.file("\u00D0\u00CF\u0011\u00E0 and so on"), ENVELOPE).failsWith(2, "Outlook");
    site.verify(message, ENVELOPE, "--now", "yesterday").failsWith(2, "--now");
    site.verify(message, ENVELOPE, "--now", "1782394396000").failsWith(2, "seconds");
    site.verify(message, ENVELOPE, "--dns", "127.0.0.1").failsWith(2, "not both");
    site.verify(message, "--mail-from", "a\r\n@example.com", "--rcpt", "b@example.net")
        .failsWith(2, "\\x0D\\x0A");
    Run.of("verify", message, ENVELOPE, "--keys", site.folder.resolve("absent.zone"))
        .failsWith(2, "absent.zone");
    assertThat(Run.of("verify", message, ENVELOPE, "--keys", site.key).failsWith(2, "ed.pem").err())
        .doesNotContain(TestKey.ED25519.pem().lines().toList().get(1).substring(20));
  }
}
