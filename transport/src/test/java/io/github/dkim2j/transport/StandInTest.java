package io.github.dkim2j.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.dkim2j.testkit.Logged;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import io.github.dkim2j.testkit.TestTls;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.eclipse.angus.mail.smtp.SMTPSSLTransport;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a Session gets by the names smtp and smtps. */
class StandInTest {
  private TestServer server = new TestServer();
  @TempDir Path folder;

  @AfterEach
  void restore() throws IOException {
    System.clearProperty("mail.dkim2.config");
    server.close();
  }

  private Properties properties(String protocol) throws IOException {
    if (protocol.equals("smtps")) {
      server.close();
      server = TestServer.withImplicitTls();
    }
    Properties properties = new Properties();
    properties.put("mail." + protocol + ".host", "localhost");
    properties.put("mail." + protocol + ".port", server.port());
    properties.put("mail." + protocol + ".timeout", "30000");
    properties.put("mail.smtps.ssl.socketFactory", TestTls.context().getSocketFactory());
    return properties;
  }

  private Path config(String more) throws IOException {
    Files.writeString(folder.resolve("ed.pem"), TestKey.ED25519.pem());
    return Files.writeString(
        folder.resolve("dkim2j.properties"),
        "mail.dkim2.domain=example.com\nmail.dkim2.selector=ed\nmail.dkim2.key=ed.pem\n" + more);
  }

  private static void send(Session session, String protocol) throws MessagingException {
    try (Transport transport = session.getTransport(protocol)) {
      transport.connect();
      Sends.through(transport, session);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"smtp", "smtps"})
  void twoPropertiesSignByThePlainName(String protocol) throws Exception {
    Properties properties = properties(protocol);
    properties.setProperty("mail.transport.protocol", "dkim2" + protocol);
    properties.setProperty("mail.dkim2.config", config("").toString());

    send(Session.getInstance(properties), protocol);

    assertThat(Sends.onlyVerified(server).tls()).isEqualTo(protocol.equals("smtps"));
  }

  @Test
  void aFileForTheWholeJvmSignsInEverySession() throws Exception {
    System.setProperty("mail.dkim2.config", config("").toString());

    Transport.send(Sends.message(Session.getInstance(properties("smtp"))));

    Sends.onlyVerified(server);
  }

  @Test
  void theProtocolWithoutAKeyIsAnErrorAndNotUnsignedMail() throws Exception {
    Properties properties = properties("smtp");
    properties.setProperty("mail.transport.protocol", "dkim2smtp");

    assertThatThrownBy(() -> Transport.send(Sends.message(Session.getInstance(properties))))
        .hasMessageContaining("no key is configured");
    assertThat(server.commands()).isEmpty();
  }

  @Test
  void unsignableMailIsRefusedOnlyWhereTheApplicationNamedUs() throws Exception {
    Properties properties = Sends.addKey(properties("smtp"));
    properties.setProperty("mail.smtp.from", "a@other.example");
    Session session = Session.getInstance(properties);

    Transport.send(Sends.message(session));
    assertThat(server.received()).hasSize(1);

    properties.setProperty("mail.transport.protocol", "dkim2smtp");
    assertThatThrownBy(() -> Transport.send(Sends.message(session)))
        .hasMessageContaining("no key fits");
    assertThat(server.received()).hasSize(1);
  }

  @Test
  void theModeCanChangeBetweenSendsOnOneConnection() throws Exception {
    Properties properties = properties("smtp");
    properties.setProperty("mail.dkim2.config", config("mail.dkim2.mode=observe\n").toString());
    Session session = Session.getInstance(properties);

    try (Transport transport = session.getTransport()) {
      transport.connect();
      Sends.through(transport, session);
      config("mail.dkim2.mode=sign\n");
      Sends.through(transport, session);
      config("mail.dkim2.mode=off\n");
      Sends.through(transport, session);
    }

    assertThat(server.received())
        .map(copy -> copy.fields("DKIM2-Signature").size())
        .containsExactly(0, 1, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "smtp, NOOP, 250 ok",
    "smtps, NOOP, 250 ok",
    "smtp, RCPT, 550 unknown",
    "smtps, ., drop",
    "smtp, MAIL, 421 closing"
  })
  void anyOtherSessionTellsTheSameStoryAsAngusAlone(String protocol, String command, String reply)
      throws Exception {
    Properties properties = properties(protocol);
    properties.setProperty("mail.dkim2" + protocol + ".from", "ignored@example.com");
    Class<?> angus = protocol.equals("smtp") ? SMTPTransport.class : SMTPSSLTransport.class;
    Transport ours = Session.getInstance(properties).getTransport(protocol);
    properties.setProperty("mail." + protocol + ".class", angus.getName());
    Transport theirs = Session.getInstance(properties).getTransport(protocol);
    assertThat(ours.getClass().getSuperclass()).isEqualTo(theirs.getClass()).isEqualTo(angus);

    assertThat(story(ours, command, reply)).isEqualTo(story(theirs, command, reply));
  }

  private List<String> story(Transport transport, String command, String reply) throws Exception {
    server.reset();
    server.answering(command, reply);
    MimeMessage message =
        new MimeMessage(
            null,
            new ByteArrayInputStream(
                "From: a@example.com\r\nTo: b@example.net\r\nBcc: c@example.net\r\n\r\n.\nHi"
                    .getBytes(UTF_8)));
    List<String> story = new ArrayList<>();
    try (Logged log = new Logged("org.eclipse.angus.mail.smtp")) {
      transport.connect();
      story.add(
          String.valueOf(
              catchThrowable(() -> transport.sendMessage(message, message.getAllRecipients()))));
      story.add(((SMTPTransport) transport).getLastServerResponse() + transport.getURLName());
      story.addAll(server.commands());
      story.add(log.lines().size() + " lines logged");
      Throwable unused = catchThrowable(transport::close);
    }
    server.received().forEach(copy -> story.add(copy.octets()));
    return story;
  }

  @Test
  void anyOtherSessionStillHearsOfAFailedQuit() throws Exception {
    server.answering("QUIT", TestServer.STALL);
    Properties properties = properties("smtp");
    properties.setProperty("mail.smtp.timeout", "2000");

    assertThatThrownBy(() -> send(Session.getInstance(properties), "smtp"))
        .hasMessage("Exception reading response");
  }

  @Test
  void ourLoggerShowsNoRecipient() throws Exception {
    try (Logged log = new Logged("io.github.dkim2j")) {
      send(Session.getInstance(Sends.addKey(properties("smtp"))), "dkim2smtp");
      Properties observing = Sends.addKey(properties("smtp"));
      observing.setProperty("mail.dkim2.mode", "observe");
      send(Session.getInstance(observing), "smtp");

      assertThat(log.lines())
          .anyMatch(line -> line.contains("mode=observe"))
          .noneMatch(line -> line.contains("to@example.net"));
    }
  }
}
