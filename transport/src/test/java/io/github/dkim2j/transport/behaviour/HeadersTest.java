package io.github.dkim2j.transport.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Received;
import jakarta.mail.SendFailedException;
import jakarta.mail.internet.MimeMessage;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeadersTest extends MailFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Subject:\r\n folded at once\r\n",
        "Cc: a@example.net\r\nCc: b@example.net\r\n",
        "Subject: spaced\t \r\nComments:\r\n"
      })
  void unusualFieldsAreKeptAndVerify(String fields) throws Exception {
    assertThat(sendOne(parse(basicHeader() + fields + "\r\nx"), TO).header()).contains(fields);
  }

  @Test
  void linesAtWhichSomeReadersEndTheHeaderAreMended() throws Exception {
    String fields = "Subject : one\r\n \r\n two\r\nX-Mailer: m\r\n";
    assertThat(sendOne(parse(basicHeader() + fields + "\r\nx"), TO).header())
        .contains("Subject: one\r\n two\r\nX-Mailer: m\r\n");
  }

  @Test
  void fromMayBeInLowerCase() throws Exception {
    assertThat(sendOne(parse("from: " + SENDER + "\r\nto: " + TO + "\r\n\r\nx")).header())
        .contains("\r\nfrom: ");
  }

  @Test
  void aLongAccentedSubjectArrivesWhole() throws Exception {
    String subject = "Grüße aus Zürich, très chère équipe ".repeat(40).strip();
    MimeMessage message = message();
    message.setSubject(subject, "UTF-8");
    assertThat(parse(sendOne(message)).getSubject()).isEqualTo(subject);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "word "})
  void aSubjectOfThreeThousandCharactersIsFoldedAndReadsTheSame(String unit) throws Exception {
    String subject = unit.repeat(3000 / unit.length()).strip();
    MimeMessage message = message();
    message.setHeader("Subject", subject);
    assertThat(parse(sendOne(message)).getSubject()).isEqualTo(subject);
  }

  @ParameterizedTest
  @ValueSource(strings = {"@a.test:", "@a.test, @b.test: "})
  void aSourceRouteIsDroppedAsARelayWouldDropIt(String route) throws Exception {
    String field = "Reply-To: Help <" + route + "help@example.com>, b@example.com\r\n";
    assertThat(sendOne(parse(basicHeader() + field + "\r\nx"), TO).fields("Reply-To"))
        .containsExactly("Help <help@example.com>, b@example.com");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a", "a$"})
  void aLongInternationalFileNameIsContinued(String start) throws Exception {
    String name = start + "請求書".repeat(80) + ".pdf";
    MimeMessage message = message();
    message.setHeader(
        "Content-Disposition",
        "attachment; filename*=UTF-8''"
            + start
            + "%E8%AB%8B%E6%B1%82%E6%9B%B8".repeat(80)
            + ".pdf; size=1");
    assertThat(parse(sendOne(message)).getFileName()).isEqualTo(name);
  }

  @Test
  void needlessQuotesAreDroppedBeforeAnAddressLiteralToo() throws Exception {
    MimeMessage message = parse(basicHeader() + "Reply-To: \"help\"@[127.0.0.2]\r\n\r\nx");
    assertThat(sendOne(message, TO).fields("Reply-To")).containsExactly("help@[127.0.0.2]");
  }

  @Test
  void aFieldThatCannotBeFoldedIsNamed() throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "fail");
    MimeMessage message = message();
    message.setHeader("In-Reply-To", "<" + "x".repeat(1200) + "@example.com>");
    assertThat(failedSend(message))
        .hasMessageContaining("\"In-Reply-To\" field has a word of over 998 octets");
    assertThat(server.received()).isEmpty();
  }

  @Test
  void everyCopyHasTheApplicationsMessageId() throws Exception {
    MimeMessage message = messageToFour();
    message.saveChanges();
    message.setHeader("Message-ID", "<own@example.com>");
    assertThat(send(message))
        .hasSize(3)
        .allSatisfy(
            copy -> assertThat(copy.fields("Message-ID")).containsExactly("<own@example.com>"));
  }

  @Test
  void anUnsavedMessageLearnsTheIdThatItWasSentWith() throws Exception {
    MimeMessage message = messageToFour();
    assertThat(send(message))
        .allSatisfy(
            copy -> assertThat(copy.fields("Message-ID")).containsExactly(message.getMessageID()));
  }

  @Test
  void whatARelayWouldAddOrRemoveIsSettledBeforeSigning() throws Exception {
    properties.setProperty("mail.smtp.from", SENDER);
    Received copy =
        sendOne(
            parse(
                "Return-Path: <x@example.com>\r\nContent-Length: 1\r\n"
                    + "Envelope-to: x@example.com\r\nDelivery-date: today\r\nTo: "
                    + TO
                    + "\r\n\r\nx"));
    assertThat(copy.fields("From")).containsExactly(SENDER);
    assertThat(parse(copy).getSentDate()).isCloseTo(Instant.now(), 600_000);
    assertThat(copy.header())
        .doesNotContain("Return-Path", "Content-Length", "Envelope-to", "Delivery-date");
  }

  @Test
  void onRequestAMessageThatIsAlreadySignedStartsAgain() throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "send");
    MimeMessage signed = parse(sendOne(message(), BCC1));
    server.reset();
    Received resent = sendOne(signed, CC);
    assertThat(resent.fields("Message-Instance")).hasSize(1);
    assertThat(resent.octets()).doesNotContain(BCC1);
  }

  @Test
  void aMessageThatIsAlreadySignedIsRefused() throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "fail");
    MimeMessage signed = parse(sendOne(message()));
    server.reset();
    SendFailedException failure = failedSend(signed);
    assertThat(failure).hasMessageContaining("is never signed twice");
    assertThat(names(failure.getValidUnsentAddresses())).containsExactly(TO);
    assertThat(server.received()).isEmpty();
  }
}
