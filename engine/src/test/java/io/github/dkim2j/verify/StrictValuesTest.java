package io.github.dkim2j.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Verification.Reason;
import io.github.dkim2j.chain.RecipientProof;
import io.github.dkim2j.message.SyntaxException;
import io.github.dkim2j.testkit.TestKey;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A tag's value is printable ASCII, and base64 has one spelling. */
class StrictValuesTest {
  private static final Pattern LAST_BEFORE_PADDING =
      Pattern.compile("[A-Za-z0-9+/](?==+(?:[:;,]|\r\n|\\z))");
  private static final String RECORD = TestKey.ED25519.dnsRecord();

  /** The next character of the alphabet sets the lowest spare bit. */
  private static String withSpareBit(String text, int index) {
    return text.substring(0, index) + (char) (text.charAt(index) + 1) + text.substring(index + 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 0x0b, 0x0c, 0x1b, 0x7f, 0x80, 0xff})
  void anUnknownTagHoldsOnlyPrintableAscii(int octet) throws IOException {
    String tag = "zz=a" + (char) octet + "b;";
    assertThat(new Mail().instance().firstWith(tag + " s=" + Mail.ED).verify().text())
        .isEqualTo("PERMERROR: DKIM2-Signature i=1 syntax error");
    assertThat(new Mail().instanceWith("h={sha256}; " + tag).first().verify().text())
        .isEqualTo("PERMERROR: Message-Instance m=1 syntax error");
    for (String profile : Signed.PROFILES) {
      Signed mail = Signed.by(profile);
      String edited = mail.octets().replace("DKIM2-Signature:", "DKIM2-Signature: " + tag);
      assertThat(mail.with(edited).verify().reason()).isEqualTo(Reason.SYNTAX_ERROR);
      assertThat(mail.verifyUnder(RECORD + "; " + tag).reason()).isEqualTo(Reason.KEY_MALFORMED);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void spareBitsAreZeroInEveryValue(String profile) throws IOException {
    Signed mail = Signed.by(profile);
    List<Integer> ends =
        LAST_BEFORE_PADDING.matcher(mail.octets()).results().map(end -> end.start()).toList();
    assertThat(ends).hasSizeGreaterThan(1);
    for (int end : ends) {
      assertThat(mail.with(withSpareBit(mail.octets(), end)).verify().reason())
          .as(mail.octets().substring(0, end))
          .isEqualTo(Reason.SYNTAX_ERROR);
    }
    assertThat(mail.verifyUnder(withSpareBit(RECORD, RECORD.length() - 2)).reason())
        .isEqualTo(Reason.KEY_MALFORMED);
  }

  @Test
  void spareBitsAreZeroInARecipientProof() throws SyntaxException {
    assertThat(RecipientProof.parse("DKIM2RCPT=i=1;s=ed;b=AA")).isPresent();
    assertThatThrownBy(() -> RecipientProof.parse("DKIM2RCPT=i=1;s=ed;b=AB=="))
        .hasMessageContaining("base64 in b=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core", "rcpt"})
  void aKeysVersionComesFirst(String profile) throws IOException {
    assertThat(Signed.by(profile).verifyUnder("n=note; " + RECORD).text())
        .isEqualTo("PERMERROR: DKIM2-Signature i=1 public key ed has a syntax error");
  }
}
