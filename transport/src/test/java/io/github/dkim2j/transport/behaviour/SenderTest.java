package io.github.dkim2j.transport.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import jakarta.mail.Address;
import jakarta.mail.MessagingException;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.eclipse.angus.mail.smtp.SMTPMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SenderTest extends MailFixture {
  private void addKey(String name, String domain) {
    properties.setProperty("mail.dkim2.keys." + name + ".domain", domain);
    properties.setProperty("mail.dkim2.keys." + name + ".selector", "ed");
    properties.setProperty("mail.dkim2.keys." + name + ".key", TestKey.ED25519.pem());
  }

  private MimeMessage from(String from, String mailFrom) throws MessagingException {
    SMTPMessage message = fill(new SMTPMessage(session()));
    message.setHeader("From", from);
    message.setEnvelopeFrom(mailFrom);
    return message;
  }

  @Test
  void aNameBeforeAnEnvelopeAddressIsLeftOut() throws Exception {
    InternetAddress named = new InternetAddress();
    named.setAddress("Reader <" + TO + ">");
    Transport transport = connect();
    transport.sendMessage(from("a@example.com", "Shop <b@example.com>"), new Address[] {named});
    transport.close();
    Received copy = server.received().get(0);
    assertThat(copy.mailFrom()).isEqualTo("b@example.com");
    assertThat(copy.recipients()).containsExactly(TO);
    assertSound(copy);
  }

  @ParameterizedTest
  @CsvSource({
    "a@example.com, a@example.com, example.com, example.com",
    "a@NEWS.example.com, a@news.example.com, news.example.com, example.com",
    "a@eu.news.example.com, b@bounce.news.example.com, news.example.com, example.com",
    "a@news.example.com, b@bounce.example.com, example.com, example.com",
    "a@example.org, b@bounce.example.org, bounce.example.org, bounce.example.org",
    "a@news.example.com, <>, news.example.com, example.com"
  })
  void theLongestDomainAboveBothSendersSigns(
      String from, String mailFrom, String signer, String classic) throws Exception {
    addKey("news", "news.example.com");
    addKey("bounce", "bounce.example.org");
    Received copy = sendOne(from(from, mailFrom));
    assertThat(copy.fields("DKIM2-Signature").get(0)).contains("d=" + signer + ";");
    assertThat(copy.fields("DKIM-Signature").get(0)).contains("d=" + classic + ";");
  }

  @Test
  void aBounceAddressOnAnotherDomainIsHandedOverAndSignsTheParameters() throws Exception {
    server.offering("DKIM2");
    addKey("bounces", "bounces.example");
    sendUnchecked(from(SENDER, "b@bounces.example"), TO, BCC1);
    assertThat(server.received()).hasSize(2);
    for (Received copy : server.received()) {
      assertThat(copy.parameters().values()).singleElement().asString().startsWith("DKIM2RCPT=");
      Verification verdict = verify(copy);
      assertThat(verdict.reason()).isEqualTo(Verification.Reason.VERIFIED);
      assertThat(verdict.hops())
          .extracting(Verification.Hop::domain)
          .containsExactly("example.com", "bounces.example");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a@notexample.com | a@notexample.com | no key fits From domain notexample.com",
        "a@example.com | b@relay.example | MAIL FROM domain relay.example",
        "Team: a@example.com; | a@example.com | outside any group",
        "a@example.com; | a@example.com | outside any group",
        "Doe, Ann <a@example.com> | a@example.com | quotes around a name",
        "a@example.com, b@example.com | a@example.com | exactly one address in From"
      })
  void aSenderThatCannotBeSignedForFailsTheSend(String from, String mailFrom, String cause)
      throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "fail");
    assertThat(failedSend(from(from, mailFrom))).hasMessageContaining(cause);
    assertThat(server.received()).isEmpty();
  }

  @Test
  void onRequestSuchMailLeavesWithWhatCanBeSigned() throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "send");
    sendUnchecked(from(SENDER, "b@relay.example"));
    sendUnchecked(from("a@notexample.com", "a@notexample.com"), "root");
    assertThat(server.received().get(0).header())
        .contains("DKIM-Signature")
        .doesNotContain("DKIM2");
    assertThat(server.received().get(1).header()).doesNotContain("DKIM");
    assertThat(server.received().get(1).recipients()).containsExactly("root");
  }

  @Test
  void eachSignatureCanBeTurnedOff() throws Exception {
    properties.setProperty("mail.dkim2.dkim1", "false");
    properties.setProperty("mail.dkim2.envelope-headers", "false");
    assertThat(sendOne(message()).header()).doesNotContain("DKIM-Signature", "DKIM2-Sig-");

    properties.setProperty("mail.dkim2.dkim1", "true");
    properties.setProperty("mail.dkim2.dkim2", "false");
    properties.setProperty("mail.dkim2.dkim1.exclude-headers", "Message-ID,Date");
    sendUnchecked(from(SENDER, "b@relay.example"));
    Received copy = server.received().get(1);
    assertThat(copy.header()).doesNotContain("DKIM2", "Message-Instance");
    assertThat(copy.fields("DKIM-Signature").get(0).toLowerCase(Locale.ROOT))
        .contains("a=rsa-sha256", "subject")
        .doesNotContain("message-id");
  }

  @Test
  void rsaAndEd25519SignTogetherAndDkim1TakesRsa() throws Exception {
    properties.setProperty("mail.dkim2.keys.ed.use", "both");
    properties.setProperty("mail.dkim2.keys.rsa.use", "both");
    Received copy = sendOne(message());
    assertThat(copy.fields("DKIM2-Signature").get(0))
        .contains("ed:ed25519-sha256:", "rsa:rsa-sha256:");
    assertThat(copy.fields("DKIM-Signature")).singleElement().asString().contains("a=rsa-sha256");
  }

  @ParameterizedTest
  @CsvSource({"lists.example.com, owner@lists.example.com", "other.example.com, app@example.com"})
  void theIntendedSenderCountsOnlyInAnAllowedDomainAndNeverLeaves(String allowed, String mailFrom)
      throws Exception {
    properties.setProperty("mail.dkim2.intended-mailfrom-domains", allowed);
    MimeMessage message = message();
    message.setHeader("DKIM2-Intended-MailFrom", "owner@lists.example.com");
    Received copy = sendOne(message);
    assertThat(copy.mailFrom()).isEqualTo(mailFrom);
    assertThat(copy.header()).doesNotContain("Intended");
  }

  @Test
  void smtpMessageOptionsReachEveryTransaction() throws Exception {
    server.offering("DSN", "AUTH PLAIN");
    SMTPMessage message = fill(new SMTPMessage(session()));
    message.setEnvelopeFrom("bounce@example.com");
    message.setReturnOption(SMTPMessage.RETURN_HDRS);
    message.setNotifyOptions(SMTPMessage.NOTIFY_FAILURE | SMTPMessage.NOTIFY_DELAY);
    message.setSubmitter("a+b@example.com");
    message.setMailExtension("ENVID=7");

    assertThat(send(message, TO, BCC1))
        .hasSize(2)
        .allSatisfy(
            copy -> {
              assertThat(copy.mailCommand())
                  .isEqualTo(
                      "MAIL FROM:<bounce@example.com> RET=HDRS AUTH=a+2Bb@example.com ENVID=7");
              assertThat(copy.parameters().values()).containsExactly("NOTIFY=FAILURE,DELAY");
            });
  }

  @Test
  void aReplacedKeyFileIsUsedWithoutReconnecting(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("key.pem"), TestKey.pem(TestKey.ED25519.fresh()));
    properties.setProperty("mail.dkim2.keys.ed.key", file.toString());
    Transport transport = connect();
    transport.sendMessage(message(), addresses(TO));
    assertThat(verify(server.received().get(0)).text()).contains("incorrect signature");

    Files.move(
        Files.writeString(folder.resolve("new.pem"), TestKey.ED25519.pem()),
        file,
        java.nio.file.StandardCopyOption.ATOMIC_MOVE);
    transport.sendMessage(message(), addresses(TO));
    transport.close();
    assertSound(server.received().get(1));
  }
}
