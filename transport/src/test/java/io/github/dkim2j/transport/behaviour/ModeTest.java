package io.github.dkim2j.transport.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.dkim2j.testkit.Logged;
import jakarta.mail.MessagingException;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code observe} and {@code off} leave the send to the mail library. */
class ModeTest extends MailFixture {
  private final Logged log = new Logged("io.github.dkim2j.send");

  @AfterEach
  void stopLogging() {
    log.close();
  }

  private List<String> wire(Transport transport, MimeMessage message) throws MessagingException {
    server.reset();
    transport.connect();
    Throwable thrown =
        catchThrowable(() -> transport.sendMessage(message, message.getAllRecipients()));
    transport.close();
    List<String> wire = new ArrayList<>(server.commands());
    server.received().forEach(copy -> wire.add(copy.octets()));
    wire.add(String.valueOf(thrown));
    return wire;
  }

  @ParameterizedTest
  @ValueSource(strings = {"observe", "off"})
  void theCommandsAndOctetsAreThoseOfPlainSmtp(String mode) throws Exception {
    server.offering("PIPELINING", "8BITMIME", "DKIM2");
    properties.setProperty("mail.dkim2.mode", mode);
    // Signing would add Date and Message-ID, drop Return-Path, and re-encode the long line.
    String octets =
        basicHeader()
            + "Bcc: "
            + BCC1
            + "\r\nReturn-Path: <a@example.com>\r\n\r\n.\u00e9"
            + "x".repeat(1200);

    List<String> ours = wire(session().getTransport(PROTOCOL), parse(octets));

    assertThat(transactions()).containsExactly(List.of(TO, BCC1));
    assertThat(ours).isEqualTo(wire(plain(), parse(octets)));
  }

  @Test
  void observingReadsContentOnceAndSaysWhatSigningWouldDo() throws Exception {
    properties.setProperty("mail.dkim2.mode", "observe");
    MimeMessage message = messageToFour();
    OneTimeAttachment attachment = new OneTimeAttachment(5000, null);
    attachment.attachTo(message);

    sendUnchecked(message);

    assertThat(attachment.opened).isEqualTo(1);
    assertThat(transactions()).containsExactly(List.of(TO, CC, BCC1, BCC2));
    assertThat(log.lines())
        .singleElement()
        .asString()
        .startsWith(
            "message-id=\""
                + message.getMessageID()
                + "\" mode=observe domain=example.com selectors=ed,rsa copies=3 reason=- outcome=sent time=");
  }

  @ParameterizedTest
  @CsvSource({
    "mail.smtp.from, a@relay.example, no-key",
    "mail.dkim2.keys.ed.key, missing.pem, fault",
    "mail.dkim2.esmtp, require, fault"
  })
  void observingSendsWhatSigningWouldRefuseAndSaysWhy(String name, String value, String reason)
      throws Exception {
    properties.setProperty("mail.dkim2.mode", "observe");
    properties.setProperty("mail.dkim2.on-unsignable", "fail");
    properties.setProperty(name, value);

    sendUnchecked(message());

    assertThat(delivered()).containsExactly(TO);
    assertThat(log.lines())
        .singleElement()
        .asString()
        .contains("copies=0 reason=" + reason + " outcome=sent");
  }

  @ParameterizedTest
  @CsvSource({"false, failed", "true, partly-sent"})
  void anObservedSendIsLoggedAsItEnded(String partial, String outcome) throws Exception {
    properties.setProperty("mail.dkim2.mode", "observe");
    properties.setProperty("mail.smtp.sendpartial", partial);
    server.answering("RCPT TO:<" + BCC1, "550 unknown");

    assertThat(names(failedSend(messageToFour()).getInvalidAddresses())).containsExactly(BCC1);
    assertThat(log.lines()).singleElement().asString().contains(" outcome=" + outcome + " ");
  }

  @Test
  void offNeedsNoKeyAndLogsNothing() throws Exception {
    properties.setProperty("mail.dkim2.mode", "off");
    properties.setProperty("mail.dkim2.keys.ed.key", "missing.pem");

    sendUnchecked(message());

    assertThat(server.received())
        .singleElement()
        .satisfies(copy -> assertThat(copy.octets()).doesNotContain("DKIM"));
    assertThat(log.lines()).isEmpty();
  }

  @Test
  void aSignedSendMakesOneLineWithoutRecipientsOrRawText() throws Exception {
    send(
        parse(basicHeader() + "Message-ID: <a\u001b[2J\" outcome=x\r\n b@example.com>\r\n\r\nHi"),
        TO,
        BCC1);

    assertThat(log.lines())
        .singleElement()
        .asString()
        .startsWith(
            "message-id=\"<a\\x1B[2J\\x22 outcome=x b@example.com>\" mode=sign domain=example.com")
        .matches(".* selectors=ed,rsa copies=2 reason=- outcome=sent time=\\d+ms");
  }

  @Test
  void aRefusedMessageMakesOneLineToo() throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "fail");
    properties.setProperty("mail.smtp.from", "a@relay.example");

    failedSend(message());

    assertThat(log.lines())
        .singleElement()
        .asString()
        .contains("domain=- selectors=- copies=0 reason=no-key outcome=failed");
  }
}
