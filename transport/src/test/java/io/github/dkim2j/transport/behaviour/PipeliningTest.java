package io.github.dkim2j.transport.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.mail.MessagingException;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PipeliningTest extends MailFixture {
  private int roundTripsFor(int hidden) throws MessagingException {
    Transport transport = connect();
    server.reset();
    transport.sendMessage(message(), addresses(numbered("hidden", hidden)));
    int roundTrips = server.roundTrips();
    transport.close();
    assertThat(delivered()).containsExactly(numbered("hidden", hidden));
    return roundTrips;
  }

  /** Plain SMTP takes one round trip for each recipient, and three more. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, false, 2",
    "10, 0, false, 3",
    "1, 3, false, 6",
    "1, 100, false, 103",
    "1, 0, true, 2",
    "1, 100, true, 108"
  })
  void aCopyCostsOneRoundTrip(int visible, int hidden, boolean partial, int most) throws Exception {
    server.offering("PIPELINING");
    properties.setProperty("mail.smtp.sendpartial", String.valueOf(partial));
    MimeMessage message = messageWithBcc(hidden);
    message.setHeader("To", String.join(", ", numbered("reader", visible)));
    Transport transport = connect();
    server.reset();
    transport.sendMessage(message, message.getAllRecipients());
    assertThat(server.roundTrips()).isLessThanOrEqualTo(most);
    transport.close();
    assertThat(delivered()).hasSize(visible + hidden);
  }

  @Test
  void withoutTheKeywordEveryCommandWaitsForItsReply() throws Exception {
    assertThat(roundTripsFor(10)).isEqualTo(server.commands().size() - 1);
  }

  @Test
  void dataIsNotSentAheadOfARefusalThatMustStopIt() throws Exception {
    server.offering("PIPELINING").answering("RCPT TO:<" + CC, "550 unknown");
    failedSend(messageToFour(), TO, CC);
    assertThat(server.commands()).doesNotContain("DATA");
  }

  @Test
  void dataThatIsAcceptedForNobodyGetsNoContent() throws Exception {
    server.offering("PIPELINING").answering("RCPT", "550 unknown").answering("DATA", "354 go on");
    assertThat(names(failedSend(message()).getInvalidAddresses())).containsExactly(TO);
    assertThat(server.commands()).endsWith("DATA", ".", "RSET", "QUIT");
  }

  @Test
  void longRepliesToALongListDoNotDeadlock() throws Exception {
    server.offering("PIPELINING", "DKIM2").answering("RCPT", "250 " + "ok ".repeat(3000));
    properties.setProperty("mail.dkim2.profile", "rcpt");
    sendUnchecked(message(), numbered("x".repeat(400), 2000));
    assertThat(transactions()).extracting(List::size).containsExactly(2000);
  }
}
