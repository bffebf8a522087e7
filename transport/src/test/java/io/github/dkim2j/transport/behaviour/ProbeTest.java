package io.github.dkim2j.transport.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.Message;
import jakarta.mail.SendFailedException;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A send asks the server no more than it must. */
class ProbeTest extends MailFixture {
  @ParameterizedTest
  @ValueSource(strings = {"8BITMIME", "PIPELINING"})
  void oneTransactionAsksAboutAllButTheFirstCopysRecipients(String keyword) throws Exception {
    server.offering(keyword);
    sendUnchecked(messageWithBcc(150));
    assertThat(commands("RSET")).isEqualTo(1);
    assertThat(commands("RCPT TO:<" + TO)).isEqualTo(1);
    assertThat(commands("RCPT")).isEqualTo(301);
  }

  @Test
  void theProbeCanBeTurnedOff() throws Exception {
    properties.setProperty("mail.dkim2.probe", "off");
    server.answering("RCPT TO:<" + BCC1, "550 unknown");
    SendFailedException failure = failedSend(messageToFour());
    assertThat(failure).hasMessageStartingWith("550 unknown");
    assertThat(names(failure.getValidSentAddresses()))
        .isEqualTo(delivered())
        .containsExactly(TO, CC);
    assertThat(commands("RCPT")).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"dkim2, false, app@example.com", "on-unsignable, send, app@other.example"})
  void withoutADkim2SignatureThereIsOneTransaction(String setting, String value, String from)
      throws Exception {
    properties.setProperty("mail.dkim2." + setting, value);
    MimeMessage message = messageToFour();
    message.setHeader("From", from);
    sendUnchecked(message);
    assertThat(transactions()).containsExactly(List.of(TO, CC, BCC1, BCC2));
    assertThat(commands("MAIL")).isEqualTo(1);
    assertThat(server.received().get(0).octets()).doesNotContain("hidden.example");
  }

  @ParameterizedTest
  @ValueSource(strings = {"8BITMIME", "PIPELINING"})
  void aRefusedRecipientCostsOneErrorAndNoReset(String keyword) throws Exception {
    server.offering(keyword).answering("RCPT TO:<hidden", "550 unknown");
    properties.setProperty("mail.smtp.sendpartial", "true");
    MimeMessage message = messageWithBcc(12);
    message.addRecipients(Message.RecipientType.BCC, BCC1 + "," + BCC2);
    assertThat(failedSend(message).getInvalidAddresses()).hasSize(12);
    assertThat(transactions()).containsExactly(List.of(TO), List.of(BCC1), List.of(BCC2));
    assertThat(List.of(commands("MAIL"), commands("RCPT"), commands("DATA"), commands("RSET")))
        .containsExactly(3L, 15L, 3L, 0L);
    server.received().forEach(MailFixture::assertSound);
  }

  @Test
  void theKeywordsOfAnEarlierConnectionAreForgotten() throws Exception {
    server.offering("DKIM2", "PIPELINING");
    Transport transport = connect();
    transport.close();
    server.offering().answering("EHLO", "502 not here");
    transport.connect();
    transport.sendMessage(message(), addresses(TO));
    transport.close();
    assertThat(server.commands())
        .filteredOn(command -> command.startsWith("RCPT"))
        .containsExactly("RCPT TO:<" + TO + ">");
  }
}
