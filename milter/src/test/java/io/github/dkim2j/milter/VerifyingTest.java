package io.github.dkim2j.milter;

import static io.github.dkim2j.milter.Site.ALICE;
import static io.github.dkim2j.milter.Site.BOB;
import static io.github.dkim2j.milter.Site.LETTER;
import static io.github.dkim2j.milter.Site.assertSigned;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.receiver.Dkim2Receiver;
import io.github.dkim2j.receiver.ReplayGuard;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestMta;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyingTest {
  private static final String RESULTS = "Authentication-Results";

  @RegisterExtension final Site site = new Site();

  private TestMta mta(Dkim2Receiver.Mode policy) throws IOException {
    return site.mta(Site.verifier(policy)).client("192.0.2.1", 40000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void verifiesAgainstTheRealEnvelope(String profile) throws IOException {
    String signed = Site.signed(LETTER, profile);
    TestMta mta = mta(Dkim2Receiver.Mode.MONITOR);
    Received copy = mta.send(signed, ALICE, BOB).copy();
    assertThat(copy.octets()).startsWith(RESULTS + ": mx.example.net; dkim2=pass").endsWith(signed);
    assertThat(copy.fields(RESULTS)).singleElement().asString().contains("dkim=pass");
    assertThat(mta.send(signed, ALICE, BOB, "hidden@example.net").copy().fields(RESULTS))
        .singleElement()
        .asString()
        .contains("dkim2=fail")
        .doesNotContain("hidden");
  }

  @ParameterizedTest
  @CsvSource({"MONITOR, '', ''", "ENFORCE, 550 5.7.1, ''", "REQUIRE, 550 5.7.1, 550 5.7.1"})
  void refusesWhatTheReceiverWould(Dkim2Receiver.Mode policy, String toDamaged, String toUnsigned)
      throws IOException {
    String signed = Site.signed(LETTER, "ietf");
    TestMta mta = mta(policy);
    assertThat(mta.send(signed, ALICE, BOB).reply()).isEmpty();
    assertThat(codes(mta.send(signed + "More\r\n", ALICE, BOB))).isEqualTo(toDamaged);
    assertThat(codes(mta.send(LETTER, ALICE, BOB))).isEqualTo(toUnsigned);
    // An address that cannot be read neither loses unsigned mail nor escapes the envelope's check.
    assertThat(codes(mta.send(signed, ALICE, "not an address@"))).isEqualTo(toDamaged);
    assertThat(codes(mta.send(LETTER, "not an address@", BOB))).isEqualTo(toUnsigned);
  }

  private static String codes(TestMta.Outcome outcome) {
    return outcome.reply().isEmpty() ? "" : outcome.reply().substring(0, 9);
  }

  @Test
  void aPercentSignInAReplyIsDoubled() throws IOException {
    assertThat(
            mta(Dkim2Receiver.Mode.ENFORCE)
                .send(Site.signed(LETTER, "ietf"), ALICE, "a%s@example.net")
                .reply())
        .contains("<a%%s@example.net>");
  }

  @Test
  void aFaultOfDnsDefersTheMessage() throws IOException {
    Dkim2Verifier down =
        Dkim2Verifier.builder()
            .dns(
                (name, timeout) -> {
                  throw new IOException("no answer");
                })
            .build();
    TestMta mta = site.mta(Dkim2Milter.verifying(Dkim2Receiver.Mode.ENFORCE).verifier(down));
    assertThat(mta.send(Site.signed(LETTER, "ietf"), ALICE, BOB).reply()).startsWith("451 4.7.5");
  }

  @Test
  void resultsThatClaimOurNameAreRemoved() throws IOException {
    String others =
        Stream.of(
                "gate.example; dkim2=pass",
                "a.example; none",
                "(x)\r\n \"GATE.example\"; spf=pass",
                "gate.example;",
                "b.example; none",
                "gate.example;")
            .map(value -> RESULTS + ": " + value + "\r\n")
            .collect(Collectors.joining());
    TestMta mta = site.mta(Site.verifier(Dkim2Receiver.Mode.MONITOR).hostname("gate.example"));
    assertThat(mta.send(others + LETTER, ALICE, BOB).copy().fields(RESULTS))
        .containsExactly(
            "gate.example; dkim2=none; dkim=none", "a.example; none", "b.example; none");
  }

  @Test
  void aProofInRcptToIsCheckedAndKept() throws IOException {
    Matcher field =
        Pattern.compile("DKIM2-Recipient: <[^>]*> (.*)\r\n").matcher(Site.signed(LETTER, "rcpt"));
    assertThat(field.find()).isTrue();
    String proof = field.group(1);
    TestMta.Outcome outcome =
        mta(Dkim2Receiver.Mode.REQUIRE)
            .send(field.replaceFirst(""), ALICE, BOB + "\0NOTIFY=NEVER\0" + proof);
    assertSigned(outcome, 1);
  }

  @Test
  void replaysAreCounted() throws IOException {
    String forwarded =
        site.mta(Site.signer("example.net"))
            .send(Site.signed(LETTER, "ietf"), BOB, "bob@example.org")
            .copy()
            .octets();
    TestMta mta =
        site.mta(
            Site.verifier(Dkim2Receiver.Mode.MONITOR)
                .replayGuard(ReplayGuard.inMemory().refusingAfter(1)));
    assertThat(mta.send(forwarded, BOB, "bob@example.org").reply()).isEmpty();
    assertThat(mta.send(forwarded, BOB, "bob@example.org").reply()).isEmpty();
    assertThat(mta.send(forwarded, BOB, "bob@example.org").reply()).startsWith("550 5.7.1 Replay");
    assertThat(site.log.get(1)).doesNotContain("replayed");
    assertThat(site.log.get(2)).endsWith("replayed, copy 2");
  }
}
