package io.github.dkim2j.cdi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.transport.SmtpStandIn;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.mail.Address;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InjectionTest extends Deployments {
  @Test
  void everyWayOfSendingOnTheSessionIsSigned() throws Exception {
    Session session = deploy(Shop.class).session;
    MimeMessage message = mail(session, "bob@example.org");
    Transport.send(message);
    Address[] to = message.getAllRecipients();
    for (Transport transport :
        List.of(
            session.getTransport(), session.getTransport("smtp"), session.getTransport(to[0]))) {
      try (transport) {
        transport.connect();
        transport.sendMessage(message, to);
      }
    }
    assertThat(signers(server)).hasSize(4).containsOnly("ed@example.com");
  }

  @Test
  void theSignerUsesTheSameSettingsAndNothingConnectsAtDeployment() throws Exception {
    Shop shop = deploy(Shop.class);
    Envelope envelope = Envelope.of(SENDER, "bob@example.org");
    ByteArrayOutputStream octets = new ByteArrayOutputStream();
    mail(shop.session, "bob@example.org").writeTo(octets);
    try (SignedMessage signed =
        shop.signer.sign(new ByteArrayInputStream(octets.toByteArray()), envelope)) {
      octets.reset();
      signed.copies().get(0).writeTo(octets);
    }
    assertThat(VERIFIER.verify(new ByteArrayInputStream(octets.toByteArray()), envelope).result())
        .isEqualTo(Verification.Result.PASS);
    assertThat(server.commands()).isEmpty();
  }

  @Test
  void allInjectionPointsShareOneObject() {
    Shop shop = deploy(Shop.class);
    Shop other = container.select(Shop.class).get();
    assertThat(other.session).isSameAs(shop.session);
    assertThat(other.signer).isSameAs(shop.signer);
    assertThat(container.select(Dkim2Mailer.class, Dkim2.Literal.of("")).get())
        .isSameAs(shop.mailer);
    assertThat(container.select(Dkim2Verifier.class, Dkim2.Literal.of("")).get())
        .isSameAs(shop.verifier);
  }

  static class Untouched {
    static final Session OWN = Session.getInstance(new Properties());

    @Inject Session session;

    @Produces
    static Session own() {
      return OWN;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anApplicationThatInjectsNothingDeploysUntouched(boolean brokenSettings) throws Exception {
    settings.clear();
    if (brokenSettings) {
      settings.put("mail.dkim2.selctor", "${nothing}");
      settings.put("dkim2j.billing.mail.dkim2.key", "missing.pem");
    }
    Session session = deploy(Untouched.class).session;
    assertThat(session).isSameAs(Untouched.OWN);
    assertThat(session.getProperties()).isEmpty();
    assertThat(session.getTransport("smtp")).isExactlyInstanceOf(SmtpStandIn.class);
  }

  static class Inbox {
    @Inject Dkim2Verifier verifier;
  }

  @Test
  void aVerifierNeedsNoSettings() throws Exception {
    settings.clear();
    InputStream unsigned = new ByteArrayInputStream("From: a@example.com\r\n\r\n".getBytes(UTF_8));
    assertThat(deploy(Inbox.class).verifier.verifyWithoutEnvelope(unsigned).result())
        .isEqualTo(Verification.Result.NONE);
  }

  static class OwnVerifier {
    @Produces
    Dkim2Verifier verifier() {
      return VERIFIER;
    }
  }

  @Test
  void theApplicationsOwnProducerWinsWithoutAmbiguity() {
    assertThat(deploy(Inbox.class, OwnVerifier.class).verifier).isSameAs(VERIFIER);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mail.dkim2.key              | missing.pem | mail.dkim2.key: the key file
          mail.dkim2.key              | ''          | mail.dkim2.key is missing
          mail.dkim2.selctor          | ed          | did you mean mail.dkim2.selector?
          mail.dkim2.split            | eahc        | mail.dkim2.split is
          mail.smtp.starttls.required | ${tls}      | mail.smtp.starttls.required holds a ${...} expression
          mail.smtp.password          | hunter2     | set mail.smtp.user too
          mail.transport.protocol     | smtps       | set mail.smtps.host
          dkim2j.session              | ldap://x/y  | must be a JNDI name
          dkim2j.sesion               | mail/shop   | did you mean dkim2j.session?
          dkim2j.mail.smtp.password   | hunter2     | drop the dkim2j., or put a name after it
          """)
  void aBadSettingFailsTheDeploymentAndIsNamed(String name, String value, String advice) {
    settings.put(name, value);
    assertThat(failure(Shop.class)).contains(advice).doesNotContain("hunter2");
  }

  @Test
  void aCutOffKeyFailsTheDeploymentAndIsNotShown() {
    String pem = TestKey.RSA.pem();
    settings.put("mail.dkim2.key", pem.substring(0, 600));
    assertThat(failure(Shop.class))
        .contains("mail.dkim2.key")
        .doesNotContain(pem.substring(100, 120));
  }

  static class Later {
    @Inject @Dkim2 Instance<Session> session;
  }

  @Test
  void aLookUpThatIsInjectedIsCheckedAtDeploymentToo() {
    settings.clear();
    assertThat(failure(Later.class)).contains("no key is configured: set mail.dkim2.domain");
  }

  @Test
  void aConfiguredPasswordLogsInAndIsNotLeftInTheSession() throws Exception {
    server.offering("AUTH PLAIN");
    settings.put("mail.smtp.user", "shop");
    environment.put("MAIL_SMTP_PASSWORD", "secret");
    Session session = deploy(Shop.class).session;
    Transport.send(mail(session, "bob@example.org"));
    assertThat(logins(server)).containsExactly("shop:secret");
    assertThat(session.getProperties().values()).doesNotContain("secret");
  }

  @Test
  void aDemandForTlsHoldsDespiteATrailingSpace() {
    settings.put("mail.smtp.starttls.required", "true ");
    Dkim2Mailer mailer = deploy(Shop.class).mailer;
    assertThatThrownBy(() -> mailer.send(mail(mailer, "bob@example.org")))
        .hasMessageContaining("STARTTLS is required");
    assertThat(server.received()).isEmpty();
  }

  @ApplicationScoped
  static class Farewell {
    @Inject Dkim2Mailer mailer;

    void wake() {}

    @PreDestroy
    void stop() {
      try {
        mailer.send(mail(mailer, "operator@example.org"));
      } catch (MessagingException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  @Test
  void aBeanCanStillSendWhileItIsDestroyed() throws Exception {
    deploy(Farewell.class).wake();
    container.close();
    assertThat(signers(server)).containsExactly("ed@example.com");
    awaitQuits(server, 1);
  }
}
