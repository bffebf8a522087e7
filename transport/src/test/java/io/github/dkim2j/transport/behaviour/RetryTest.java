package io.github.dkim2j.transport.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.TestServer;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.internet.MimeMessage;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An application that retries the whole message gives nobody a second copy. */
class RetryTest extends MailFixture {
  private static final List<String> EVERYONE = List.of(TO, CC, BCC1, BCC2);

  /** Returns a message that all but the last recipient have. */
  private MimeMessage halfSent() throws MessagingException {
    MimeMessage message = messageToFour();
    message.saveChanges();
    server.answeringOnce(".", 3, "451 later");
    assertThat(names(failedSend(message).getValidUnsentAddresses())).containsExactly(BCC2);
    server.reset();
    return message;
  }

  private List<String> reached(MimeMessage message, String... recipients)
      throws MessagingException {
    server.reset();
    send(message, recipients);
    return delivered();
  }

  @Test
  void aRetrySkipsThoseWhoHaveTheMessageAndASendAfterSuccessDoesNot() throws Exception {
    MimeMessage message = halfSent();
    // As Transport.send does. It makes a new Message-ID.
    message.saveChanges();
    assertThat(reached(message)).containsExactly(BCC2);
    assertThat(reached(message)).isEqualTo(EVERYONE);
  }

  @Test
  void theSameOctetsAreTheSameMessage() throws Exception {
    assertThat(reached(new MimeMessage(halfSent()))).containsExactly(BCC2);
  }

  @Test
  void withoutAMessageIdTheyMayBeTheSameAlertTwice() throws Exception {
    String alert = basicHeader() + "\r\nThe disk is full\r\n";
    server.answeringOnce(".", 2, "451 later");
    failedSend(parse(alert), TO, BCC1);
    assertThat(reached(parse(alert), TO, BCC1)).containsExactly(TO, BCC1);
  }

  @Test
  void onlyTheSameObjectIsRecognisedAtAnotherRelay() throws Exception {
    MimeMessage first = halfSent();
    MimeMessage second = halfSent();
    try (TestServer backup = new TestServer()) {
      properties.setProperty("mail.smtp.port", String.valueOf(backup.port()));
      sendUnchecked(first);
      assertThat(backup.received()).hasSize(1);
      sendUnchecked(new MimeMessage(second));
      assertThat(backup.received()).hasSize(1 + 3);
    }
  }

  @Test
  void aRetryThatFailsStillListsWhoHasIt() throws Exception {
    MimeMessage message = halfSent();
    server.answering("RCPT", "450 not yet");
    SendFailedException failure = failedSend(message);
    assertThat(failure).hasMessageStartingWith("450 not yet");
    assertThat(names(failure.getValidSentAddresses())).containsExactly(TO, CC, BCC1);
    assertThat(reached(message)).containsExactly(BCC2);
  }

  @Test
  void aChangedMessageGoesToEveryone() throws Exception {
    MimeMessage message = halfSent();
    message.setSubject("Corrected invoice");
    assertThat(reached(message)).isEqualTo(EVERYONE);
    message.setSubject("Invoice");
    message.setText("Hello again\n", "UTF-8");
    assertThat(reached(message)).isEqualTo(EVERYONE);
  }

  @Test
  void aRebuiltMessageGoesToEveryone() throws Exception {
    halfSent();
    assertThat(reached(messageToFour())).isEqualTo(EVERYONE);
  }

  @Test
  void anotherListIsAnotherSend() throws Exception {
    MimeMessage message = halfSent();
    assertThat(reached(message, TO, BCC1)).containsExactly(TO, BCC1);
    assertThat(reached(message)).containsExactly(BCC2);
  }

  @Test
  void aRetryForTheUnsentAloneIsSuccessToo() throws Exception {
    MimeMessage message = halfSent();
    assertThat(reached(message, BCC2)).containsExactly(BCC2);
    assertThat(reached(message)).isEqualTo(EVERYONE);
  }

  @ParameterizedTest
  @CsvSource({"mail.dkim2.retry-memory, 0", "mail.smtp.sendpartial, true"})
  void someSendsAreNotRemembered(String setting, String value) throws Exception {
    properties.setProperty(setting, value);
    assertThat(reached(halfSent())).isEqualTo(EVERYONE);
  }

  @ParameterizedTest
  @CsvSource({"3599, 1", "3600, 4"})
  void theMemoryLastsAnHour(int seconds, int reached) throws Exception {
    Clock then = Clock.fixed(Instant.now().minusSeconds(seconds), ZoneOffset.UTC);
    properties.put("mail.dkim2.clock", then);
    MimeMessage message = halfSent();
    properties.put("mail.dkim2.clock", Clock.offset(then, Duration.ofSeconds(seconds)));
    assertThat(reached(message)).hasSize(reached);
  }
}
