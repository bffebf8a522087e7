package io.github.dkim2j.milter;

import static io.github.dkim2j.milter.Site.ALICE;
import static io.github.dkim2j.milter.Site.BOB;
import static io.github.dkim2j.milter.Site.LETTER;
import static io.github.dkim2j.milter.Site.assertClassicAlone;
import static io.github.dkim2j.milter.Site.assertSigned;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.Verification;
import io.github.dkim2j.counts.Count;
import io.github.dkim2j.testkit.TestMta;
import java.io.IOException;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A list at example.net got Alice's letter as Bob, and hands it to the milter. */
class NextHopTest {
  private static final String LIST = "list@example.net";
  private static final String MEMBER = "member@example.org";
  private static final String MODS =
      """
      DKIM2-Mod: i=2; seq=1; field=Subject; del="Lunch"\r
      DKIM2-Mod: i=2; seq=1; field=Subject; new="[list] Lunch"\r
      DKIM2-Mod: i=2; seq=2; field=List-Id; new="<list.example.net>"\r
      List-Id: <list.example.net>\r
      """;

  @RegisterExtension final Site site = new Site();

  private TestMta list(String... settings) throws IOException {
    return site.mta(Site.signer("example.net", settings));
  }

  private static String tagged(String profile) throws IOException {
    return Site.signed(LETTER, profile).replace("Subject: ", "Subject: [list] ");
  }

  /** Returns what a list hands over if it writes the Message-Instance itself. */
  private static String withInstance() throws IOException {
    Dkim2Signer signer =
        Dkim2Signer.builder()
            .settings(Site.settings("example.net", "envelope-headers=false", "dkim1=false"))
            .build();
    String signed = Site.signed(LETTER, "ietf");
    try (IncomingMessage received =
            IncomingMessage.read(Site.VERIFIER, Site.stream(signed), Envelope.of(ALICE, BOB));
        SignedMessage onward =
            signer.forward(
                received,
                Site.stream(signed.replace("Subject: ", "Subject: [list] ") + "Footer\r\n"),
                Envelope.of(LIST, MEMBER))) {
      String octets = Site.octets(onward);
      return octets.substring(octets.indexOf("Message-Instance"));
    }
  }

  private void assertNotVouchedFor(TestMta mta, String octets, String why) throws IOException {
    TestMta.Outcome outcome = mta.send(octets, LIST, MEMBER);
    assertThat(outcome.reply()).isEmpty();
    assertThat(outcome.copy().octets()).isEqualTo(octets);
    assertThat(site.log.get(site.log.size() - 1)).contains("sent unsigned", why);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void anUnchangedChainIsExtended(String profile) throws IOException {
    String received =
        "Authentication-Results: mx; dkim2=pass\r\nReceived: by mx\r\n"
            + Site.signed(LETTER, profile);
    TestMta.Outcome outcome = list().send(received, LIST, MEMBER);
    assertThat(assertSigned(outcome, 2).hops().get(1).flags()).isEmpty();
    assertThat(outcome.copy().octets()).endsWith(received);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void declaredChangesAreSigned(String profile) throws IOException {
    String octets = "DKIM2-Intended-MailFrom: " + LIST + "\r\n" + MODS + tagged(profile);
    TestMta.Outcome outcome =
        list("intended-mailfrom-domains=example.net").send(octets, "daemon@example.net", MEMBER);
    Verification.Hop ours = assertSigned(outcome, 2).hops().get(1);
    assertThat(ours.changedHeaders()).contains("subject", "list-id");
    assertThat(ours.changedBody()).isFalse();
    assertThat(ours.flags()).contains("exploded");
    assertThat(outcome.copy().mailFrom()).isEqualTo(LIST);
    assertThat(outcome.copy().header()).doesNotContain("Intended");
  }

  @Test
  void aFooterNeedsARecipeWhereTheProfileHasThem() throws IOException {
    TestMta mta = list();
    assertThat(assertSigned(mta.send(withInstance(), LIST, MEMBER), 2).hops().get(1).changedBody())
        .isTrue();
    assertThat(
            assertSigned(mta.send(MODS + tagged("core") + "Footer\r\n", LIST, MEMBER), 2)
                .hops()
                .get(1)
                .changedBody())
        .isTrue();
    assertNotVouchedFor(mta, MODS + tagged("ietf") + "Footer\r\n", "body hash");
    assertNotVouchedFor(mta, withInstance().replace("Footer", "Forged"), "sha256 hashes");
    assertNotVouchedFor(mta, withInstance().replace("[list]", "[forged]"), "sha256 hashes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void aChangeThatNobodyDeclaredGetsNoSignature(String profile) throws IOException {
    TestMta mta = list();
    long before = Count.UNSIGNED.tally().of("broken-chain");
    assertNotVouchedFor(mta, tagged(profile), "FAIL");
    assertNotVouchedFor(mta, Site.signed(LETTER, profile) + "Footer\r\n", "body hash");
    assertNotVouchedFor(mta, MODS + tagged(profile).replace("Cc: cy", "Cc: di"), "FAIL");
    assertNotVouchedFor(mta, MODS + Site.signed(LETTER, profile), "matches no field");
    assertThat(Count.UNSIGNED.tally().of("broken-chain")).isEqualTo(before + 4);
    assertThat(list("on-unsignable=fail").send(tagged(profile), LIST, MEMBER).reply())
        .startsWith("550 5.7.1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void aChainThatWasNotAddressedToUsIsNotExtended(String profile) throws IOException {
    String signed = Site.signed(LETTER, profile);
    TestMta other = site.mta(Site.signer("example.org"));
    assertThat(other.send(signed, "list@example.org", MEMBER).copy().octets()).isEqualTo(signed);
    String readdressed = signed.replace("Recipient: <" + BOB, "Recipient: <list@example.org");
    assertThat(other.send(readdressed, "list@example.org", MEMBER).copy().octets())
        .isEqualTo(readdressed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void mailThatIsSignedForItsEnvelopeIsNotSignedTwice(String profile) throws IOException {
    String signed = Site.signed(LETTER, profile);
    assertThat(site.mta(Site.signer("example.com")).send(signed, ALICE, BOB).copy().octets())
        .isEqualTo(signed);
    assertThat(site.log).containsExactly("Q1: already signed for this envelope");
  }

  @Test
  void aChainIsDroppedWhereOurHopWouldNameHiddenRecipients() throws IOException {
    assertClassicAlone(list().send(Site.signed(LETTER, "ietf"), LIST, MEMBER, "other@example.org"));
  }

  @Test
  void aBrokenChainIsStartedAgainOnlyOnRequest() throws IOException {
    String munged = tagged("ietf").replace("Alice <alice@example.com>", LIST);
    assertNotVouchedFor(list(), munged, "FAIL");
    TestMta.Outcome outcome =
        site.mta(Site.signer("example.net").restartIfBroken()).send(munged, LIST, MEMBER);
    assertThat(assertSigned(outcome, 1).hops().get(0).domain()).isEqualTo("example.net");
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
    TestMta mta = site.mta(Site.signer("example.net").verifier(down).restartIfBroken());
    assertThat(mta.send(Site.signed(LETTER, "ietf"), LIST, MEMBER).reply()).startsWith("451 4.7.5");
  }

  @Test
  void aForwardDoesNotShowWhichOfTheAuthorsAddresseesAreOnTheList() throws IOException {
    String signed =
        Site.signed(LETTER.replace("cy@example.net", MEMBER + ", di@example.org"), "ietf");
    assertClassicAlone(list().send(signed, LIST, MEMBER, "di@example.org"));
  }

  @Test
  void aKeySourceThatFailsDefersMailWithOrWithoutAChain() throws IOException {
    Properties settings = new Properties();
    settings.put(
        "mail.dkim2.key-source",
        (KeySource)
            domain -> {
              throw new Dkim2Exception("the vault is sealed");
            });
    TestMta mta = site.mta(Dkim2Milter.signing(settings).verifier(Site.VERIFIER));
    assertThat(mta.send(LETTER, ALICE, BOB).reply()).startsWith("451 ");
    assertThat(mta.send(Site.signed(LETTER, "ietf"), LIST, MEMBER).reply()).startsWith("451 ");
  }
}
