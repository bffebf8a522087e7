package io.github.dkim2j.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.TestKey;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A pass says no more than was proved. */
class PassWordsTest {
  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void itNamesTheHopThatChangedTheMessage(String profile) throws IOException {
    Signed mail = Signed.by(profile);
    assertThat(mail.forwarded(profile, "", "").verify().text())
        .startsWith("PASS")
        .contains("as signed");
    assertThat(mail.forwarded(profile, "Hello", "Pay").verify().text())
        .startsWith("PASS: i=2 b.test changed the header; i=2 b.test signed the message and its");

    Signed replaced = mail.forwarded(profile, Mail.BODY, "Pay now\r\n");
    assertThat(replaced.verify().text())
        .startsWith("PASS: i=2 b.test changed the body; i=2 b.test signed the message and its")
        .doesNotContain("as signed");
    assertThat(replaced.verify().authenticationResults("mx.test"))
        .isEqualTo(
            "mx.test; dkim2=pass (i=1 a.test pass, i=2 b.test pass; i=2 b.test changed the body) header.d=a.test; dkim=none");
    assertThat(Mail.verifier().build().verifyWithoutEnvelope(Mail.stream(replaced.octets())).text())
        .startsWith("NEUTRAL")
        .endsWith("; i=2 b.test changed the body");
  }

  @Test
  void aHopThatOnlyPassedItOnIsNotNamedForTheChange() {
    assertThat(Mail.listed().hop("c.test", "cy@c.test", "di@d.test").verify().text())
        .isEqualTo(
            "PASS: i=2 b.test changed the body; i=2 b.test changed the header; i=3 c.test signed the message and its envelope");
  }

  @ParameterizedTest
  @ValueSource(strings = {"core", "rcpt"})
  void underATestKeyTheFieldReadsAsForUnsignedMail(String profile) throws IOException {
    String testing = TestKey.ED25519.dnsRecord() + "; t=y";
    Signed mail = Signed.by(profile);
    Verification good = mail.verifyUnder(testing);
    assertThat(good.text()).endsWith("; a key is marked t=y, so the message counts as unsigned");
    assertThat(good.authenticationResults("mx.test"))
        .isEqualTo(
            "mx.test; dkim2=none (i=1 a.test verified; a key is marked t=y, so the message counts as unsigned) header.d=a.test; dkim=none");
    assertThat(
            mail.with(mail.octets() + "more").verifyUnder(testing).authenticationResults("mx.test"))
        .startsWith("mx.test; dkim2=none (i=1 a.test fail; a key is marked t=y")
        .contains("body hash sha256 mismatch");
  }
}
