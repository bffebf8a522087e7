package io.github.dkim2j.cdi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.cdi.NamedConfigurationTest.Billing;
import io.github.dkim2j.cdi.SendReport.Outcome;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Singleton;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SendReportTest extends Deployments {
  @Singleton
  static class Audit {
    final List<SendReport> all = new CopyOnWriteArrayList<>();
    final List<SendReport> billing = new CopyOnWriteArrayList<>();
    final BlockingQueue<SendReport> later = new LinkedBlockingQueue<>();
    final Set<String> badAddresses = ConcurrentHashMap.newKeySet();

    void any(@Observes SendReport report) {
      all.add(report);
    }

    void named(@Observes @Dkim2("billing") SendReport report) {
      billing.add(report);
    }

    void async(@ObservesAsync SendReport report) {
      later.add(report);
    }

    // snippet: cdi-observe
    void afterSend(@Observes SendReport report) {
      for (var recipient : report.recipients().entrySet()) {
        if (recipient.getValue() == Outcome.INVALID) {
          badAddresses.add(recipient.getKey());
        }
      }
    }
    // end snippet
  }

  private Shop shop() {
    return container.select(Shop.class).get();
  }

  @ParameterizedTest
  @ValueSource(strings = {"observe", "off"})
  void aModeThatDoesNotSignSendsOnePlainCopyAndStillFiresOneEvent(String mode) throws Exception {
    settings.put("mail.dkim2.mode", mode);
    Audit audit = deploy(Audit.class, Shop.class);
    MimeMessage message = mail(shop().session, "bob@example.org");
    message.setRecipients(Message.RecipientType.BCC, "eve@example.org");

    Transport.send(message);

    assertThat(server.received())
        .singleElement()
        .satisfies(copy -> assertThat(copy.octets()).doesNotContain("DKIM", "eve@"));
    assertThat(audit.all)
        .map(SendReport::recipients)
        .containsExactly(Map.of("bob@example.org", Outcome.SENT, "eve@example.org", Outcome.SENT));
  }

  @Test
  void aSplitSendFiresOneEventWithEachRecipientsOutcome() throws Exception {
    settings.put("mail.smtp.sendpartial", "true");
    settings.put("mail.dkim2.patience", "0");
    server.answering("RCPT TO:<gone", "550 unknown").answering("RCPT TO:<full", "451 later");
    Audit audit = deploy(Audit.class, Shop.class);
    MimeMessage message = mail(shop().session, "Bob <bob@example.org>");
    message.setRecipients(
        Message.RecipientType.BCC, "eve@example.org, gone@example.org, full@example.org");
    assertThatThrownBy(() -> Transport.send(message)).isInstanceOf(SendFailedException.class);
    SendReport expected =
        new SendReport(
            "",
            message,
            Map.of(
                "bob@example.org", Outcome.SENT,
                "eve@example.org", Outcome.SENT,
                "gone@example.org", Outcome.INVALID,
                "full@example.org", Outcome.UNSENT));
    assertThat(audit.all).containsExactly(expected);
    assertThat(expected.allSent()).isFalse();
    assertThat(audit.badAddresses).containsExactly("gone@example.org");
    assertThat(audit.later.poll(1, TimeUnit.MINUTES)).isEqualTo(expected);
  }

  @Test
  void aQualifiedObserverHearsOneConfiguration() throws Exception {
    key("dkim2j.billing.", "example.com", TestKey.RSA);
    Audit audit = deploy(Audit.class, Shop.class, Billing.class);
    shop().mailer.send(mail(shop().mailer, "bob@example.org"));
    container.select(Billing.class).get().mailer.send(mail(shop().mailer, "bob@example.org"));
    assertThat(audit.all).extracting(SendReport::configuration).containsExactly("", "billing");
    assertThat(audit.all).allMatch(SendReport::allSent);
    assertThat(audit.billing).containsExactly(audit.all.get(1));
  }

  @Test
  void theMailerReportsASendThatGotNoConnection() throws Exception {
    settings.put("mail.smtp.starttls.required", "true");
    Audit audit = deploy(Audit.class, Shop.class);
    MimeMessage message = mail(shop().mailer, "bob@example.org");
    assertThatThrownBy(() -> shop().mailer.send(message)).hasMessageContaining("STARTTLS");
    assertThat(audit.all)
        .containsExactly(new SendReport("", message, Map.of("bob@example.org", Outcome.UNSENT)));
  }

  @Test
  void soDoesTheSessionButNotForAConnectWithoutASend() throws Exception {
    settings.put("mail.smtp.starttls.required", "true");
    Audit audit = deploy(Audit.class, Shop.class);
    MimeMessage message = mail(shop().session, "bob@example.org");
    assertThatThrownBy(() -> Transport.send(message)).hasMessageContaining("STARTTLS");
    assertThatThrownBy(() -> Transport.send(message, "app", "secret"))
        .hasMessageContaining("STARTTLS");
    assertThatThrownBy(() -> shop().session.getTransport().connect())
        .hasMessageContaining("STARTTLS");
    SendReport unsent = new SendReport("", message, Map.of("bob@example.org", Outcome.UNSENT));
    assertThat(audit.all).containsExactly(unsent, unsent);
  }

  @Test
  void theMembersOfAGroupAreReportedAlsoWithoutAConnection() throws Exception {
    settings.put("mail.smtp.starttls.required", "true");
    Audit audit = deploy(Audit.class, Shop.class);
    MimeMessage message = mail(shop().mailer, "Team: bob@example.org, eve@example.org;");
    assertThatThrownBy(() -> shop().mailer.send(message)).hasMessageContaining("STARTTLS");
    assertThat(audit.all.get(0).recipients())
        .containsOnlyKeys("bob@example.org", "eve@example.org");
  }

  @Test
  void aSenderWithoutAKeyIsReportedAsUnsent() throws Exception {
    Audit audit = deploy(Audit.class, Shop.class);
    MimeMessage message = mail(shop().session, "bob@example.org");
    message.setFrom("shop@notexample.com");
    assertThatThrownBy(() -> Transport.send(message)).hasMessageContaining("notexample.com");
    assertThat(audit.all)
        .containsExactly(new SendReport("", message, Map.of("bob@example.org", Outcome.UNSENT)));
  }

  @Singleton
  static class Faulty {
    final AtomicInteger calls = new AtomicInteger();
    volatile Throwable fault;

    void afterSend(@Observes SendReport report) throws Throwable {
      calls.incrementAndGet();
      throw fault;
    }
  }

  static Stream<Throwable> faults() {
    return Stream.of(
        new IllegalStateException("on purpose"),
        new MessagingException("on purpose"),
        new NoClassDefFoundError("on purpose"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void anObserverThatThrowsCannotMakeDeliveredMailLookFailed(Throwable fault) throws Exception {
    Faulty faulty = deploy(Faulty.class, Shop.class);
    faulty.fault = fault;
    Transport.send(mail(shop().session, "bob@example.org"));
    shop().mailer.send(mail(shop().mailer, "bob@example.org"));
    assertThat(faulty.calls).hasValue(2);
    assertThat(signers(server)).hasSize(2);
  }

  static class Alarm {
    void afterSend(@Observes SendReport report, Dkim2Mailer mailer) throws MessagingException {
      if (!report.allSent()) {
        mailer.send(mail(mailer, "operator@example.org"));
      }
    }
  }

  @Test
  void anObserverCanItselfSend() {
    server.answering("RCPT TO:<gone", "550 unknown");
    Dkim2Mailer mailer = deploy(Shop.class, Alarm.class).mailer;
    assertThatThrownBy(() -> mailer.send(mail(mailer, "gone@example.org")))
        .isInstanceOf(SendFailedException.class);
    assertThat(server.received())
        .flatExtracting(Received::recipients)
        .containsExactly("operator@example.org");
  }
}
