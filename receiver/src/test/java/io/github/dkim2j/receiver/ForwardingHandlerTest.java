package io.github.dkim2j.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.UnverifiedException;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.transport.Dkim2Mail;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The receiver of b.test passes what it takes on to the next receiver, or back. */
class ForwardingHandlerTest {
  @RegisterExtension final Site site = new Site();
  @RegisterExtension final Site next = new Site();

  private Session session() throws IOException {
    next.builder.hostname("next.test");
    Properties props = Letter.keyOf("b.test");
    props.setProperty("mail.smtp.host", "localhost");
    props.setProperty("mail.smtp.localhost", "mx.test");
    props.setProperty("mail.smtp.port", String.valueOf(next.receiver().port()));
    return Session.getInstance(Dkim2Mail.configure(props));
  }

  private static Letter written(String profile) throws IOException {
    return Letter.signed(Map.of("profile", profile), Letter.TEXT, "bob@b.test").get(0);
  }

  private void beAnAlias() throws IOException {
    Session session = session();
    // snippet: receiver-forward
    Dkim2Receiver.Handler alias =
        arrival -> {
          for (Arrival.Copy copy : arrival.copies()) {
            try (IncomingMessage received = copy.incoming()) {
              MimeMessage message = new MimeMessage(session, received.open());
              Transport.send(
                  Dkim2Mail.forward(session, received, message, "alias@b.test"),
                  InternetAddress.parse("bob@c.test"));
            } catch (UnverifiedException e) {
              throw e.isTemporary() ? e : Refusal.permanent("This address takes signed mail only");
            }
          }
        };
    // end snippet
    site.builder.handler(alias);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aHandlerForwardsACopy(String profile) throws IOException {
    beAnAlias();
    assertThat(site.deliver(written(profile))).startsWith("250 ");

    Verification verification = next.arrivals.get(0).verification();
    assertThat(verification.reason()).isEqualTo(Verification.Reason.VERIFIED);
    assertThat(verification.hops())
        .extracting(Verification.Hop::domain)
        .containsExactly("a.test", "b.test");
    assertThat(next.copies.get(0).octets()).contains("Authentication-Results: mx.test; dkim2=pass");
  }

  /** The next server offers DKIM2, so only a hop that names no recipients may share a copy. */
  @ParameterizedTest
  @CsvSource({"false, core, 2", "true, rcpt, 1"})
  void anRcptChainGoesOnWithoutShowingOneRecipientToAnother(
      boolean granted, String profile, int transactions) throws Exception {
    Letter letter =
        Letter.signed(
                Map.of(
                    "profile",
                    "rcpt",
                    "next-domain",
                    "b.test",
                    "signing-authority",
                    String.valueOf(granted)),
                Letter.TEXT,
                "bob@b.test")
            .get(0);
    Session session = session();
    try (IncomingMessage received =
        IncomingMessage.read(Site.VERIFIER, letter.open(), letter.envelope())) {
      Transport.send(
          Dkim2Mail.forward(
              session, received, new MimeMessage(session, received.open()), "list@b.test"),
          InternetAddress.parse("first@c.test, second@c.test"));
    }

    assertThat(next.arrivals)
        .hasSize(transactions)
        .allSatisfy(arrival -> assertThat(arrival.verification().profile()).contains(profile));
    assertThat(next.copies.get(0).octets())
        .contains("dkim2=pass", "first@")
        .doesNotContain("second@");
    assertThat(next.copies.get(1).octets())
        .contains("dkim2=pass", "second@")
        .doesNotContain("first@");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLocalpassIsForwardedFromACopyOrAMimeMessage(boolean parsed) throws Exception {
    Dkim2Verifier trusting =
        Dkim2Verifier.builder()
            .dns((name, timeout) -> TestKey.txt(name))
            .trustNullRecipesFrom("filter.test")
            .build();
    site.builder.verifier(trusting);
    next.builder.verifier(trusting);
    Letter letter = redactedByAFilter();

    if (parsed) {
      Session session = session();
      MimeMessage message = new MimeMessage(session, letter.open());
      try (IncomingMessage received = Dkim2Mail.incoming(trusting, message, letter.envelope())) {
        Transport.send(
            Dkim2Mail.forward(session, received, message, "alias@b.test"),
            InternetAddress.parse("bob@c.test"));
      }
    } else {
      beAnAlias();
      assertThat(site.deliver(letter)).startsWith("250 ");
    }

    Verification verification = next.arrivals.get(0).verification();
    assertThat(verification.reason()).isEqualTo(Verification.Reason.TRUSTED_NULL_RECIPE);
    assertThat(verification.hops())
        .extracting(Verification.Hop::domain)
        .containsExactly("a.test", "filter.test", "b.test");
  }

  private static Letter redactedByAFilter() throws IOException {
    Letter letter = Letter.signed(Map.of(), Letter.TEXT, "bob@filter.test").get(0);
    Dkim2Signer filter = Dkim2Signer.builder().settings(Letter.keyOf("filter.test")).build();
    try (IncomingMessage received =
        IncomingMessage.read(Site.VERIFIER, letter.open(), letter.envelope())) {
      return Letter.copiesOf(
              filter.forward(
                  received,
                  letter.edited("Hello", "#####").open(),
                  Envelope.of("out@filter.test", "bob@b.test"),
                  ForwardOption.REDACT_BODY))
          .get(0);
    }
  }

  @Test
  void whatCannotBeForwardedStaysWithItsSender() throws IOException {
    beAnAlias();
    assertThat(site.deliver(Letter.unsigned(Letter.TEXT)))
        .isEqualTo("550 5.7.1 This address takes signed mail only");
    assertThat(next.arrivals).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aCopyCanBeBouncedAfterItsHandlerHasReturned(String profile) throws Exception {
    List<IncomingMessage> queue = new CopyOnWriteArrayList<>();
    site.builder.handler(arrival -> queue.add(arrival.copies().get(0).incoming()));
    List<BounceCheck> checks = new CopyOnWriteArrayList<>();
    next.builder.handler(
        arrival -> {
          try (IncomingMessage bounce = arrival.copies().get(0).incoming()) {
            checks.add(BounceCheck.of(bounce, "a.test"));
          }
        });
    assertThat(site.deliver(written(profile))).startsWith("250 ");

    try (IncomingMessage received = queue.get(0)) {
      Bounce bounce = Bounce.of(received, "bob@b.test", "5.2.2", "The mailbox is full");
      Transport.send(Dkim2Mail.message(session(), bounce));
    }

    assertThat(checks.get(0).isAuthentic()).as(checks.get(0).text()).isTrue();
    assertThat(checks.get(0).reports())
        .containsExactly(new BounceCheck.Report("bob@b.test", "failed", "5.2.2"));
  }

  @Test
  void aCopyKeepsItsVerdictWithoutAskingDnsAgain() throws IOException {
    List<String> asked = new CopyOnWriteArrayList<>();
    site.builder.verifier(
        Dkim2Verifier.builder()
            .dns(
                (name, timeout) -> {
                  asked.add(name);
                  return TestKey.txt(name);
                })
            .build());
    List<Verification> verdicts = new CopyOnWriteArrayList<>();
    site.builder.handler(
        arrival -> {
          assertThat(asked).isNotEmpty();
          asked.clear();
          try (IncomingMessage received = arrival.copies().get(0).incoming()) {
            verdicts.addAll(List.of(arrival.verification(), received.verification()));
          }
        });

    assertThat(site.deliver(written("ietf"))).isEqualTo("250 2.0.0 Ok, dkim2=pass");
    assertThat(asked).isEmpty();
    assertThat(verdicts.get(1)).isSameAs(verdicts.get(0));
  }
}
