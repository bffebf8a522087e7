package io.github.dkim2j.transport.behaviour;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.testkit.Received;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecipientsTest extends MailFixture {
  @ParameterizedTest
  @ValueSource(strings = {"8BITMIME", "PIPELINING"})
  void eachHiddenRecipientGetsACopyThatNamesNoOther(String keyword) throws Exception {
    server.offering(keyword);
    List<Received> copies = send(messageToFour());

    assertThat(transactions()).containsExactly(List.of(TO, CC), List.of(BCC1), List.of(BCC2));
    assertNotNamed(copies.get(0), BCC1, BCC2);
    assertNotNamed(copies.get(1), BCC2);
    assertNotNamed(copies.get(2), BCC1);
    assertThat(copies.stream().map(copy -> copy.fields("DKIM-Signature")).distinct()).hasSize(1);
  }

  @Test
  void theCallersMessageIsLeftAsItWas() throws Exception {
    MimeMessage message = messageToFour();
    message.saveChanges();
    ByteArrayOutputStream before = new ByteArrayOutputStream();
    message.writeTo(before);

    send(message);

    ByteArrayOutputStream after = new ByteArrayOutputStream();
    message.writeTo(after);
    assertThat(after.toString(ISO_8859_1)).contains(BCC1).isEqualTo(before.toString(ISO_8859_1));
  }

  @Test
  void bccAloneIsDelivered() throws Exception {
    MimeMessage message = messageToFour();
    message.removeHeader("To");
    message.removeHeader("Cc");
    assertNotNamed(send(message).get(0), BCC2);
    assertThat(transactions()).containsExactly(List.of(BCC1), List.of(BCC2));
  }

  @Test
  void aRecipientOnlyInTheEnvelopeIsHidden() throws Exception {
    assertNotNamed(send(message(), BCC1, TO).get(0), BCC1);
    assertThat(transactions()).containsExactly(List.of(TO), List.of(BCC1));
  }

  @Test
  void anAddressInADisplayNameOrCommentIsNotVisible() throws Exception {
    send(
        parse("From: " + SENDER + "\r\nTo: \"" + BCC1 + "\" <" + TO + "> (" + BCC2 + ")\r\n\r\nx"),
        TO,
        BCC1,
        BCC2);
    assertThat(transactions()).containsExactly(List.of(TO), List.of(BCC1), List.of(BCC2));
  }

  @Test
  void groupsAreExpanded() throws Exception {
    send(
        parse(
            "From: "
                + SENDER
                + "\r\nTo: team: "
                + TO
                + ", "
                + CC
                + ";\r\nCc: nobody:;\r\nBcc: spies: "
                + BCC1
                + ", "
                + BCC2
                + ";\r\n\r\nx"));
    assertThat(transactions()).containsExactly(List.of(TO, CC), List.of(BCC1), List.of(BCC2));
  }

  @Test
  void localPartsKeepOnlyTheQuotesThatTheyNeed() throws Exception {
    MimeMessage message =
        parse(
            "From: "
                + SENDER
                + "\r\nTo: \"a b;c\"@example.net, \"x\"@example.net, d@example.net.\r\n\r\nx");
    Received copy =
        sendOne(message, "\"a b;c\"@example.net", "\"x\"@example.net", "d@example.net.");
    assertThat(copy.recipients())
        .containsExactly("\"a b;c\"@example.net", "x@example.net", "d@example.net");
    assertThat(copy.fields("To"))
        .containsExactly("\"a b;c\"@example.net, x@example.net, d@example.net");
  }

  @Test
  void anAddressGivenTwiceGetsOneCopy() throws Exception {
    send(message(), TO, "to@EXAMPLE.net", BCC1, BCC1, "TO@example.net");
    assertThat(transactions())
        .containsExactly(List.of(TO), List.of(BCC1), List.of("TO@example.net"));
  }

  @Test
  void visibleRecipientsShareCopiesOfAHundred() throws Exception {
    MimeMessage message = message();
    message.setHeader("To", String.join(",", numbered("reader", 150)));
    send(message);
    assertThat(transactions()).extracting(List::size).containsExactly(100, 50);
  }

  @Test
  void splitEachGivesEveryoneATransaction() throws Exception {
    properties.setProperty("mail.dkim2.split", "each");
    send(messageToFour());
    assertThat(transactions())
        .containsExactly(List.of(TO), List.of(CC), List.of(BCC1), List.of(BCC2));
  }

  @Test
  void aResentMessageShowsOnlyItsNewestResentRecipients() throws Exception {
    String blocks =
        "Resent-To: " + CC + "\r\nResent-Bcc: " + BCC1 + "\r\nResent-To: old@example.net\r\n";
    List<Received> copies =
        send(parse(blocks + basicHeader() + "\r\nx"), CC, TO, "old@example.net", BCC1);

    assertThat(transactions())
        .containsExactly(List.of(CC), List.of(TO), List.of("old@example.net"), List.of(BCC1));
    assertNotNamed(copies.get(0), BCC1);
    assertThat(copies.get(0).header())
        .contains("Resent-Date:", "Resent-From:", "Resent-Message-ID:");
  }

  @Test
  void xBccMarksHiddenRecipientsAndNeverLeaves() throws Exception {
    MimeMessage message = messageToFour();
    message.setHeader("X-BCC", CC + ", " + BCC1);
    assertThat(send(message)).allSatisfy(copy -> assertThat(copy.fields("X-BCC")).isEmpty());
    assertThat(transactions())
        .containsExactly(List.of(TO), List.of(CC), List.of(BCC1), List.of(BCC2));
  }

  @ParameterizedTest
  @CsvSource({"bücher.example, xn--bcher-kva.example", "faß.example, xn--fa-hia.example"})
  void anInternationalDomainBecomesALabels(String domain, String ascii) throws Exception {
    MimeMessage message = message();
    message.setHeader("To", "leser@" + domain);
    Received copy = sendOne(message, "leser@" + domain, "leser@" + ascii);
    assertThat(copy.recipients()).containsExactly("leser@" + ascii);
    assertThat(copy.fields("To")).containsExactly("leser@" + ascii);
    assertThat(copy.fields("DKIM2-Sig-rt").get(0)).endsWith("leser@" + ascii);
  }

  @Test
  void aUtf8LocalPartTravelsWithSmtpUtf8() throws Exception {
    server.offering("SMTPUTF8");
    Received copy = sendOne(message(), "用户@example.net");
    assertThat(copy.recipients()).containsExactly("用户@example.net");
    assertThat(copy.mailCommand()).endsWith(" SMTPUTF8");
  }

  @Test
  void aUtf8LocalPartIsRefusedRatherThanMangled() throws Exception {
    SendFailedException failure = failedSend(message(), TO, "用户@example.net");
    assertThat(names(failure.getInvalidAddresses())).containsExactly("用户@example.net");
    assertThat(names(failure.getValidUnsentAddresses())).containsExactly(TO);
    assertThat(failure.getNextException()).hasMessageContaining("needs SMTPUTF8");
    assertThat(server.commands()).noneMatch(command -> command.startsWith("MAIL"));
  }

  @Test
  void anAddressWithoutADomainIsInvalidButTheRestMayGo() throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "fail");
    properties.setProperty("mail.smtp.sendpartial", "true");
    SendFailedException failure = failedSend(message(), TO, "bob");
    assertThat(names(failure.getInvalidAddresses())).containsExactly("bob");
    assertThat(names(failure.getValidSentAddresses())).isEqualTo(delivered()).containsExactly(TO);
    assertThat(failure.getNextException()).hasMessageContaining("has no domain");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a@example.net>\r\nRCPT TO:<b@example.net",
        "a\n@example.net",
        "\"a\rb\"@example.net"
      })
  void aLineBreakInARecipientStopsTheWholeSend(String address) throws Exception {
    properties.setProperty("mail.smtp.sendpartial", "true");
    SendFailedException failure = failedSend(message(), TO, address);
    assertThat(failure.getNextException().getMessage())
        .contains("line break")
        .doesNotContain("\r", "\n");
    assertThat(server.commands()).noneMatch(command -> command.startsWith("MAIL"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"from", "dsn.notify", "dsn.ret", "mailextension"})
  void aLineBreakInAnyOtherPartOfACommandIsRefused(String setting) throws Exception {
    server.offering("DSN");
    properties.setProperty("mail.smtp." + setting, "a@example.com\r\nRSET");
    assertThat(failedSend(message())).hasMessageContaining("control character");
    assertThat(server.commands()).noneMatch(command -> command.startsWith("MAIL"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"domain", "selector"})
  void aLineBreakInAKeysNameIsRefused(String setting) {
    properties.setProperty("mail.dkim2.keys.ed." + setting, "example.com\r\nBcc: x");
    assertThatThrownBy(() -> sendUnchecked(message()))
        .isInstanceOf(MessagingException.class)
        .hasMessageContaining("mail.dkim2.keys.ed." + setting);
    assertThat(server.received()).isEmpty();
  }
}
