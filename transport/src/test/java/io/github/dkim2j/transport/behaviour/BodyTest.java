package io.github.dkim2j.transport.behaviour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Received;
import jakarta.activation.DataHandler;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BodyTest extends MailFixture {
  static Stream<Arguments> bodies() {
    return Stream.of(
        Arguments.of("a\nb\rc\r\nd\n\re", "a\r\nb\r\nc\r\nd\r\n\r\ne\r\n"),
        Arguments.of(".\n..\n.x\n.", ".\r\n..\r\n.x\r\n.\r\n"),
        Arguments.of("no final newline", "no final newline\r\n"),
        Arguments.of("", ""),
        Arguments.of("\n\n\n", "\r\n\r\n\r\n"),
        Arguments.of("text\n   ", "text\r\n   \r\n"));
  }

  @ParameterizedTest
  @MethodSource("bodies")
  void linesEndInCrlfAndAreOtherwiseUntouched(String body, String expected) throws Exception {
    Received copy = sendOne(parse(basicHeader() + "\r\n" + body));
    assertThat(copy.body()).isEqualTo(expected);
    String relaxed = expected.replaceAll(" +\r\n", "\r\n").replaceAll("(\r\n)+$", "");
    byte[] hash =
        MessageDigest.getInstance("SHA-256")
            .digest((relaxed.isEmpty() ? "" : relaxed + "\r\n").getBytes(UTF_8));
    assertThat(copy.fields("DKIM-Signature").get(0).replaceAll("\\s", ""))
        .contains("bh=" + Base64.getEncoder().encodeToString(hash));
  }

  @ParameterizedTest
  @CsvSource({"allow8bitmime, true", "chunksize, 10"})
  void nothingIsReencodedAfterSigning(String setting, String value) throws Exception {
    server.offering("8BITMIME", "CHUNKING");
    properties.setProperty("mail.smtp." + setting, value);
    MimeMessage message = message();
    message.setText("Grüße aus dem schönen Bern\r\n.\r\n", "UTF-8");
    message.saveChanges();
    String id = message.getMessageID();

    Received copy = sendOne(message);

    assertThat(copy.octets()).isASCII().contains(id);
    assertThat(parse(copy).getContent()).isEqualTo("Grüße aus dem schönen Bern\r\n.\r\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"7bit", "8bit", "binary"})
  void aLongOrEightBitLineIsReencoded(String label) throws Exception {
    String text = "ü".repeat(3000) + " \r\n" + "-".repeat(3000) + "\r\n";
    MimeMessage message = message();
    message.setText(text, "ISO-8859-1");
    message.setHeader("Content-Transfer-Encoding", label);

    Received copy = sendOne(message);

    assertThat(copy.octets()).isASCII();
    assertThat(parse(copy).getContent()).isEqualTo(text);
  }

  @Test
  void partsAreMadeSevenBitOneByOne() throws Exception {
    byte[] binary = {0, '\n', '\r', (byte) 0xff, '\r', '\n', '\n'};
    MimeMultipart parts = new MimeMultipart();
    parts.addBodyPart(part("text/plain", "8bit", "ASCII".getBytes(UTF_8)));
    parts.addBodyPart(part("text/html; charset=UTF-8", "8bit", "<p>Grüße</p>".getBytes(UTF_8)));
    parts.addBodyPart(part("application/octet-stream", "binary", binary));
    MimeMessage message = message();
    message.setContent(parts);

    Received copy = sendOne(message);

    assertThat(copy.octets()).isASCII().doesNotContain(": 8bit", ": binary");
    MimeMultipart arrived = (MimeMultipart) parse(copy).getContent();
    assertThat(arrived.getBodyPart(0).getInputStream()).hasContent("ASCII");
    assertThat(arrived.getBodyPart(1).getInputStream())
        .hasBinaryContent("<p>Grüße</p>".getBytes(UTF_8));
    assertThat(arrived.getBodyPart(2).getInputStream()).hasBinaryContent(binary);
  }

  private static MimeBodyPart part(String type, String encoding, byte[] content)
      throws MessagingException {
    MimeBodyPart part = new MimeBodyPart();
    part.setDataHandler(new DataHandler(new ByteArrayDataSource(content, type)));
    part.setHeader("Content-Transfer-Encoding", encoding);
    return part;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DKIM-Signature: v=1; a=rsa-sha256; c=relaxed/relaxed; t=1; d=example.org; s=old; h=from; bh=AAAA; b=AAAA"
            + "\r\nContent-Type: multipart/mixed",
        "Content-Type: multipart/signed"
      })
  void signedContentKeepsItsOctets(String header) throws Exception {
    String body =
        "preamble \r\n--b\r\nContent-Transfer-Encoding: 8bit\r\n\r\nGrüße \r\n--b--  \r\n\r\n";
    Received copy = sendOne(parse(basicHeader() + header + "; boundary=b\r\n\r\n" + body));
    assertThat(copy.body()).isEqualTo(body);
    assertThat(copy.mailCommand()).endsWith(" BODY=8BITMIME");
  }

  @Test
  void aLongLineInSignedContentIsRefused() throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "fail");
    MimeMessage message =
        parse(
            basicHeader()
                + "Content-Type: multipart/signed; boundary=b\r\n\r\n--b\r\n\r\n"
                + "x".repeat(3000)
                + "\r\n--b--\r\n");
    assertThat(failedSend(message))
        .hasMessageContaining("already signed")
        .hasMessageContaining("998");
    assertThat(server.received()).isEmpty();
  }

  @Test
  void anAttachmentIsReadOnceForAllCopies() throws Exception {
    MimeMessage message = messageToFour();
    OneTimeAttachment attachment = new OneTimeAttachment(3_000_000, null);
    attachment.attachTo(message);

    List<Received> copies = send(message);

    assertThat(attachment.opened).isEqualTo(1);
    assertThat(copies).hasSize(3);
    // Not readAllBytes, which JavaMail 1.4.7's base64 decoder cuts short.
    assertThat(
            ((MimeMultipart) parse(copies.get(2)).getContent())
                .getBodyPart(0)
                .getInputStream()
                .transferTo(OutputStream.nullOutputStream()))
        .isEqualTo(3_000_000);
  }
}
