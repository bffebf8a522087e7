package io.github.dkim2j.transport.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Received;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever the relay's limits and faults, those whom plain SMTP reaches get exactly one copy. */
class DifferentialTest extends MailFixture {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("dkim2j.relays", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theSamePeopleGetTheMailAsWithPlainSmtp(int seed) throws Exception {
    Random random = new Random(seed * 104_729L);
    boolean patient = random.nextInt(3) == 0;
    boolean partial = random.nextBoolean();
    boolean flawless = !partial && random.nextInt(3) > 0;
    properties.setProperty("mail.dkim2.patience", patient ? "600" : "0");
    properties.setProperty("mail.smtp.sendpartial", String.valueOf(partial));
    properties.setProperty("mail.dkim2.profile", List.of("ietf", "core", "rcpt").get(seed % 3));
    MimeMessage message = message();
    List<String> hidden = new ArrayList<>();
    for (int i = random.nextInt(20); i >= 0; i--) {
      int kind = flawless ? 9 : random.nextInt(10);
      String address =
          (kind < 2 ? "unknown" : kind == 2 && !patient ? "busy" : "good") + i + "@example.net";
      boolean isHidden = random.nextInt(3) > 0;
      message.addRecipients(
          isHidden ? Message.RecipientType.BCC : Message.RecipientType.CC, address);
      if (isHidden) {
        hidden.add(address);
      }
    }
    List<String> everyone = names(message.getAllRecipients());
    List<String> good =
        everyone.stream().filter(address -> address.matches("(to|good).*")).toList();

    RandomRelay relay = new RandomRelay(server, seed, patient);
    sentBy(plain(), message);
    List<String> byPlain = delivered();
    new RandomRelay(server, seed, patient);
    List<String> reported = sentBy(session().getTransport(PROTOCOL), message);

    assertThat(delivered())
        .as("%s", server.commands())
        .containsExactlyInAnyOrderElementsOf(partial || good.equals(everyone) ? good : List.of())
        .containsExactlyInAnyOrderElementsOf(reported);
    // Past a limit on recipients, plain SMTP reaches fewer.
    assertThat(byPlain).isSubsetOf(delivered());
    if (relay.takesAtOnce(everyone.size())) {
      assertThat(delivered()).containsExactlyInAnyOrderElementsOf(byPlain);
    }
    for (Received copy : server.received()) {
      assertSound(copy);
      hidden.stream()
          .filter(address -> !copy.recipients().equals(List.of(address)))
          .forEach(address -> assertNotNamed(copy, address));
    }
  }

  private static List<String> sentBy(Transport transport, MimeMessage message)
      throws MessagingException {
    transport.connect();
    try {
      transport.sendMessage(message, message.getAllRecipients());
      return names(message.getAllRecipients());
    } catch (SendFailedException e) {
      return names(e.getValidSentAddresses());
    } finally {
      if (transport.isConnected()) {
        transport.close();
      }
    }
  }
}
