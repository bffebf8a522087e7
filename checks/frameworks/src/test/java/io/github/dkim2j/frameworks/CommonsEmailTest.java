package io.github.dkim2j.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import io.github.dkim2j.testkit.TestTls;
import io.github.dkim2j.transport.Dkim2Mail;
import jakarta.mail.Session;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.IOException;
import java.util.Properties;
import org.apache.commons.mail2.core.EmailException;
import org.apache.commons.mail2.jakarta.Email;
import org.apache.commons.mail2.jakarta.HtmlEmail;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CommonsEmailTest {
  private final TestServer server = new TestServer();
  private final Properties system = (Properties) System.getProperties().clone();

  @AfterEach
  void restore() throws IOException {
    System.setProperties(system);
    server.close();
  }

  private static void addKey(Properties properties) {
    properties.setProperty("mail.dkim2.domain", "example.com");
    properties.setProperty("mail.dkim2.selector", "ed");
    properties.setProperty("mail.dkim2.key", TestKey.ED25519.pem());
  }

  private static Email email() throws EmailException {
    HtmlEmail email = new HtmlEmail();
    email.setCharset("UTF-8");
    email.setFrom(Relay.FROM).addTo(Relay.TO).addBcc(Relay.BCC).setSubject("Grüße");
    email.setHtmlMsg("<p>12 €</p>").setTextMsg("12 €");
    email.attach(new ByteArrayDataSource(new byte[5000], "application/pdf"), "invoice.pdf", "");
    return email;
  }

  private Email emailBySystemProperties() throws EmailException {
    addKey(System.getProperties());
    System.setProperty("mail.transport.protocol", "dkim2smtp");
    Email email = email();
    email.setHostName("localhost");
    email.setSmtpPort(server.port());
    return email;
  }

  @Test
  void systemPropertiesAloneSign() throws Exception {
    server.offering("STARTTLS").offeringAfterTls("AUTH PLAIN");
    Email email = emailBySystemProperties();
    email.setAuthentication("shop", "secret");
    email.setStartTLSRequired(true).setBounceAddress("bounces@example.com");
    email
        .getMailSession()
        .getProperties()
        .put("mail.smtp.ssl.socketFactory", TestTls.context().getSocketFactory());

    String id = email.send();

    Relay.assertAuthenticatedAndSigned(server, "bounces@example.com");
    assertThat(server.received())
        .allSatisfy(copy -> assertThat(copy.fields("Message-ID")).containsExactly(id));
  }

  @Test
  void aBadKeyFailsTheSend() throws Exception {
    Email email = emailBySystemProperties();
    System.setProperty("mail.dkim2.key", "missing.pem");
    assertThatThrownBy(email::send).hasStackTraceContaining("mail.dkim2.key: the key file");
    assertThat(server.commands()).isEmpty();
  }

  @Test
  void aSessionFromCodeSigns() throws Exception {
    Properties properties = new Properties();
    properties.setProperty("mail.smtp.host", "localhost");
    properties.setProperty("mail.smtp.port", Integer.toString(server.port()));
    addKey(properties);
    Email email = email();
    // snippet: commons-email
    Session session = Session.getInstance(Dkim2Mail.configure(properties));
    email.setMailSession(session);
    email.send();
    // end snippet
    Relay.assertSplitAndSigned(server);
  }
}
