package io.github.dkim2j.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.TestKeyFolder;
import io.github.dkim2j.testkit.TestServer;
import io.github.dkim2j.testkit.TestTls;
import io.github.dkim2j.transport.Dkim2Mail;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.simplejavamail.api.email.Email;
import org.simplejavamail.api.mailer.Mailer;
import org.simplejavamail.api.mailer.MailerRegularBuilder;
import org.simplejavamail.api.mailer.config.TransportStrategy;
import org.simplejavamail.config.ConfigLoader;
import org.simplejavamail.email.EmailBuilder;
import org.simplejavamail.mailer.MailerBuilder;

class SimpleJavaMailTest {
  private static final String BOUNCES = "bounces@example.com";

  @TempDir Path folder;

  private static Email email() {
    return EmailBuilder.startingBlank()
        .from(Relay.FROM)
        .to(Relay.TO)
        .bcc(Relay.BCC)
        .withBounceTo(BOUNCES)
        .withSubject("Grüße")
        .withPlainText("12 €")
        .withHTMLText("<p>12 €</p>")
        .withAttachment("invoice.pdf", new byte[5000], "application/pdf")
        .buildEmail();
  }

  @ParameterizedTest
  @EnumSource(names = {"SMTP", "SMTP_TLS", "SMTPS"})
  void oneCallSignsUnderEachStrategy(TransportStrategy strategy) throws Exception {
    try (TestServer server =
        strategy == TransportStrategy.SMTPS
            ? TestServer.withImplicitTls().offering("AUTH PLAIN")
            : new TestServer().offering("STARTTLS").offeringAfterTls("AUTH PLAIN")) {
      MailerRegularBuilder<?> builder =
          MailerBuilder.withSMTPServer("localhost", server.port(), "shop", "secret")
              .withTransportStrategy(strategy)
              .withCustomSSLFactoryInstance(TestTls.context().getSocketFactory());
      String settingsFile = TestKeyFolder.write(folder).toString();
      // snippet: simple-java-mail
      Mailer mailer = builder.withProperty("mail.dkim2.config", settingsFile).buildMailer();
      Dkim2Mail.configure(mailer.getSession().getProperties());
      // end snippet
      Email email = email();

      mailer.sendMail(email, true).get();

      Relay.assertAuthenticatedAndSigned(server, BOUNCES);
      assertThat(server.received())
          .allSatisfy(copy -> assertThat(copy.fields("Message-ID")).containsExactly(email.getId()));
    }
  }

  @ParameterizedTest
  @CsvSource({"SMTP, dkim2smtp", "SMTPS, dkim2smtps"})
  void itsOwnPropertiesAloneSign(String strategy, String protocol) throws Exception {
    try (TestServer server =
        strategy.equals("SMTPS") ? TestServer.withImplicitTls() : new TestServer()) {
      String extra = "simplejavamail.extraproperties.";
      Properties settings = new Properties();
      settings.setProperty("simplejavamail.smtp.host", "localhost");
      settings.setProperty("simplejavamail.smtp.port", Integer.toString(server.port()));
      settings.setProperty(extra + "mail.transport.protocol", protocol);
      settings.setProperty("simplejavamail.transportstrategy", strategy);
      settings.setProperty(extra + "mail.dkim2.config", TestKeyFolder.write(folder).toString());
      ConfigLoader.loadProperties(settings, false);

      MailerBuilder.buildMailer().sendMail(email()).get();

      Relay.assertSplitAndSigned(server);
    } finally {
      ConfigLoader.loadProperties(new Properties(), false);
    }
  }
}
