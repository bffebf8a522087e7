package io.github.dkim2j.transport.behaviour;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Received;
import jakarta.activation.DataHandler;
import jakarta.mail.Message;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.util.ByteArrayDataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With on-unsignable=send, what plain SMTP would carry is carried, without a DKIM2 signature. */
class UnsignableTest extends MailFixture {
  private static final String JSON =
      "{\"to\":[" + "\"abcdef@example.net\",".repeat(100) + "\"z@example.net\"]}";

  @BeforeEach
  void sendAllTheSame() {
    properties.setProperty("mail.dkim2.on-unsignable", "send");
  }

  private Received sentWithoutDkim2(MimeMessage message) throws Exception {
    sendUnchecked(message);
    assertThat(server.received()).hasSize(1);
    Received copy = server.received().get(0);
    assertThat(copy.fields("DKIM2-Signature")).isEmpty();
    return copy;
  }

  @Test
  void aRecipientWithoutADomain() throws Exception {
    MimeMessage message = message();
    message.setRecipients(Message.RecipientType.CC, "root");
    Received copy = sentWithoutDkim2(message);
    assertThat(copy.recipients()).containsExactly(TO, "root");
    assertThat(copy.fields("DKIM-Signature")).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Order Number", "", "Order\tNumber"})
  void aHeaderNameThatIsNone(String name) throws Exception {
    MimeMessage message = message();
    message.addHeader(name, "7");
    message.addHeader("Resent-Bcc", BCC1);
    assertThat(sentWithoutDkim2(message).header())
        .contains("\r\n" + name + ": 7\r\n")
        .doesNotContain(BCC1);
  }

  @Test
  void aHeaderOfOverAMebibyte() throws Exception {
    MimeMessage message = message();
    message.addHeader("X-Large", ("x".repeat(900) + "\r\n ").repeat(1200) + "end");
    assertThat(sentWithoutDkim2(message).header()).contains("\r\n end\r\n");
  }

  @Test
  void aNullSenderWithoutFrom() throws Exception {
    properties.setProperty("mail.smtp.from", "<>");
    assertThat(sentWithoutDkim2(parse("To: " + TO + "\r\n\r\nx")).fields("From")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anAttachedSignedMessageWithALongLine(boolean parsed) throws Exception {
    String attached =
        "DKIM-Signature: v=1\r\nX-Old: " + JSON + "\r\n\r\n" + "\u00e9".repeat(20_000) + "\r\n";
    MimeBodyPart part = new MimeBodyPart();
    part.setDataHandler(
        parsed
            ? new DataHandler(parse(attached), "message/rfc822")
            : new DataHandler(
                new ByteArrayDataSource(attached.getBytes(ISO_8859_1), "message/rfc822")));
    MimeMultipart parts = new MimeMultipart();
    parts.addBodyPart(part);
    MimeMessage message = message();
    message.setContent(parts);

    assertThat(sentWithoutDkim2(message).body())
        .contains("Content-Transfer-Encoding: 8bit\r\n\r\n" + attached);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void aLongFieldThatNothingSignsGoesAsItIsInSignedMail(String profile) throws Exception {
    properties.setProperty("mail.dkim2.on-unsignable", "fail");
    properties.setProperty("mail.dkim2.profile", profile);
    MimeMessage message = message();
    message.setHeader("X-SMTPAPI", JSON);
    message.setHeader("X-Spaced", JSON.replace(",", ", "));
    sendUnchecked(message);

    Received copy = server.received().get(0);
    assertThat(copy.header()).contains("\r\nX-SMTPAPI: " + JSON + "\r\n");
    assertThat(copy.fields("X-Spaced")).containsExactly(JSON.replace(",", ", "));
    assertThat(copy.header().lines().filter(line -> line.length() > 998)).hasSize(1);
    assertThat(verify(copy).result()).isEqualTo(Verification.Result.PASS);
  }
}
