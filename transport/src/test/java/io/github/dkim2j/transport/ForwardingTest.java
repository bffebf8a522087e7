package io.github.dkim2j.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.UnverifiedException;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Logged;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestServer;
import jakarta.mail.IllegalWriteException;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Multipart;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardingTest {
  private static final String BOUNCES = "bounces@list.test";

  private final TestServer server = new TestServer();
  private Session list;

  @BeforeEach
  void setUpTheList() {
    Properties properties = Sends.addKey(Sends.to(server.port()));
    properties.setProperty("mail.dkim2.domain", "list.test");
    list = Session.getInstance(Dkim2Mail.configure(properties));
  }

  @AfterEach
  void stopServer() throws IOException {
    server.close();
  }

  /** Sends the author's message to the list, and returns it as the list parses it. */
  private MimeMessage post(boolean multipart) throws Exception {
    Session author =
        Session.getInstance(Dkim2Mail.configure(Sends.addKey(Sends.to(server.port()))));
    MimeMessage message = Sends.message(author);
    message.setHeader("To", "talk@list.test");
    if (multipart) {
      message.setContent(new MimeMultipart(text("Hello\n")));
    }
    Transport.send(message);
    Received received = server.received().get(0);
    server.reset();
    return new MimeMessage(list, received.stream());
  }

  private static MimeBodyPart text(String text) throws MessagingException {
    MimeBodyPart part = new MimeBodyPart();
    part.setText(text);
    return part;
  }

  private static IncomingMessage incoming(MimeMessage message) throws MessagingException {
    return Dkim2Mail.incoming(
        Sends.VERIFIER, message, Envelope.of("app@example.com", "talk@list.test"));
  }

  private void forward(IncomingMessage received, MimeMessage message, String readers)
      throws MessagingException {
    Transport.send(
        Dkim2Mail.forward(list, received, message, BOUNCES), InternetAddress.parse(readers));
  }

  private static Verification.Hop ourHop(Received copy) throws IOException {
    Sends.assertVerifies(copy);
    return Sends.VERIFIER
        .verify(copy.stream(), Envelope.of(BOUNCES, copy.recipients()))
        .hops()
        .get(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"observe", "off"})
  void aForwardStillLeavesInAModeThatDoesNotSign(String mode) throws Exception {
    MimeMessage message = post(true);
    list.getProperties().setProperty("mail.dkim2.mode", mode);
    try (Logged log = new Logged("io.github.dkim2j.send");
        IncomingMessage received = incoming(message)) {
      forward(received, message, "bob@reader.test, eve@reader.test");

      assertThat(server.received())
          .map(Received::octets)
          .containsExactly(new String(received.open().readAllBytes(), ISO_8859_1));
      assertThat(log.lines())
          .hasSize(mode.equals("off") ? 0 : 1)
          .allMatch(line -> line.contains("domain=list.test selectors=ed copies=2"));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUntouchedMessageKeepsItsOctets(boolean multipart) throws Exception {
    MimeMessage message = post(multipart);
    try (IncomingMessage received = incoming(message)) {
      forward(received, message, "bob@reader.test");
      assertThat(server.received().get(0).octets())
          .endsWith(new String(received.open().readAllBytes(), ISO_8859_1));
    }
    assertThat(ourHop(server.received().get(0)).flags()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void newContentIsSentAndDeclaredUnderTheOldMessageId(boolean multipart) throws Exception {
    MimeMessage message = post(multipart);
    String id = message.getMessageID();
    try (IncomingMessage received = incoming(message)) {
      if (message.getContent() instanceof Multipart parts) {
        parts.addBodyPart(text("The footer\n"));
        message.setContent(parts);
      } else {
        message.setText(message.getContent() + "The footer\n");
      }
      forward(received, message, "bob@reader.test, eve@reader.test");
    }
    assertThat(server.received()).hasSize(2);
    assertThat(server.received().get(0).octets()).doesNotContain("eve@");
    for (Received copy : server.received()) {
      assertThat(copy.body()).contains("Hello", "The footer");
      assertThat(copy.fields("Message-ID")).containsExactly(id);
      assertThat(ourHop(copy).changedBody()).isTrue();
      assertThat(ourHop(copy).flags()).contains("exploded");
    }
  }

  @Test
  void aChangeThatWouldBeLostIsRefused() throws Exception {
    MimeMessage message = post(false);
    try (IncomingMessage received = incoming(message)) {
      MimeMessage onward = Dkim2Mail.forward(list, received, message, BOUNCES);
      assertThatThrownBy(() -> onward.setSubject("Late")).isInstanceOf(IllegalWriteException.class);
      assertThatThrownBy(() -> onward.setText("Late")).isInstanceOf(IllegalWriteException.class);
      assertThatThrownBy(() -> onward.addRecipients(Message.RecipientType.BCC, "late@reader.test"))
          .isInstanceOf(IllegalWriteException.class);
    }
  }

  @Test
  void plainSmtpCannotSendItUnsigned() throws Exception {
    MimeMessage message = post(false);
    try (IncomingMessage received = incoming(message)) {
      Session plain = Session.getInstance(Sends.to(server.port()));
      MimeMessage onward = Dkim2Mail.forward(plain, received, message, BOUNCES);
      assertThatThrownBy(() -> Transport.send(onward, InternetAddress.parse("bob@reader.test")))
          .rootCause()
          .hasMessageContaining("would leave unsigned");
    }
    assertThat(server.received()).isEmpty();
  }

  @Test
  void aBrokenChainIsRefusedOrRestarted() throws Exception {
    MimeMessage message = post(false);
    message.setSubject("Changed on the way");
    try (IncomingMessage received = incoming(message)) {
      assertThatThrownBy(() -> forward(received, message, "bob@reader.test"))
          .isInstanceOf(UnverifiedException.class);
      message.setFrom("talk@list.test");
      Transport.send(
          Dkim2Mail.forward(list, received, message, BOUNCES, ForwardOption.RESTART_IF_BROKEN),
          InternetAddress.parse("bob@reader.test"));
    }
    assertThat(Sends.onlyVerified(server).fields("DKIM2-Signature")).hasSize(1);
  }

  @Test
  void aBounceLeavesSignedWithANullSender() throws Exception {
    try (IncomingMessage received = incoming(post(false))) {
      Transport.send(
          Dkim2Mail.message(list, Bounce.of(received, "talk@list.test", "5.1.1", "Closed")));
    }
    Received bounce = Sends.onlyVerified(server);
    assertThat(bounce.mailCommand()).startsWith("MAIL FROM:<>");
    assertThat(bounce.recipients()).containsExactly("app@example.com");
  }

  /** Returns a message whose octets and sender are just these, as it reaches the list. */
  private static IncomingMessage written(String octets, String sender) throws IOException {
    Dkim2Signer author = Dkim2Signer.builder().settings(Sends.addKey(new Properties())).build();
    Envelope envelope = Envelope.of(sender, "talk@list.test");
    try (SignedMessage signed =
        author.sign(new ByteArrayInputStream(octets.getBytes(ISO_8859_1)), envelope)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      signed.copies().get(0).writeTo(out);
      return IncomingMessage.read(
          Sends.VERIFIER, new ByteArrayInputStream(out.toByteArray()), envelope);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "false, J\u00c3\u00bcrgen",
    "false, J\u00fcrgen",
    "true, J\u00c3\u00bcrgen",
    "true, J\u00fcrgen"
  })
  void eightBitFieldsKeepTheirOctetsWhenAFooterIsAdded(String utf8, String name) throws Exception {
    list.getProperties().setProperty("mail.mime.allowutf8", utf8);
    String from = name + " <app@example.com>";
    try (IncomingMessage received =
        written(
            "From: " + from + "\r\nSubject: To\r\n " + name + "\r\n\r\nHello\r\n",
            "app@example.com")) {
      MimeMessage message = new MimeMessage(list, received.open());
      message.setText(message.getContent() + "The footer\n");
      message.setHeader("Bcc", "eve@reader.test");
      forward(received, message, "bob@reader.test");
    }
    Received copy = Sends.onlyVerified(server);
    assertThat(copy.fields("From")).containsExactly(from);
    assertThat(copy.header()).contains("Subject: To\r\n " + name + "\r\n").doesNotContain("eve@");
    assertThat(copy.body()).isEqualTo("Hello\r\nThe footer\r\n");
  }

  @Test
  void aForwardIsNotSentBackToWhereItArrived() throws Exception {
    MimeMessage message = post(false);
    try (IncomingMessage received = incoming(message)) {
      assertThatThrownBy(() -> Transport.send(Dkim2Mail.forward(list, received, message, BOUNCES)))
          .hasMessageContaining("name its recipients");
      message.setHeader("To", "agent@desk.test");
      Transport.send(Dkim2Mail.forward(list, received, message, BOUNCES));
    }
    assertThat(Sends.onlyVerified(server).recipients()).containsExactly("agent@desk.test");
  }

  @Test
  void aBounceReachesAUtf8ReturnPath() throws Exception {
    server.offering("SMTPUTF8");
    try (IncomingMessage received =
        written("From: app@example.com\r\n\r\nHello\r\n", "用户@example.com")) {
      Transport.send(
          Dkim2Mail.message(list, Bounce.of(received, "talk@list.test", "5.1.1", "Closed")));
    }
    assertThat(Sends.onlyVerified(server).recipients()).containsExactly("用户@example.com");
  }
}
