package io.github.dkim2j.ietf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Grammar;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class EarlierReleaseTest {
  private static final String RECORD =
      "v=DKIM1; k=ed25519; p=oO9CH0VnVThQtS7tWcxxZaOHKLk1y9+aGhpItrfQfdY=";
  private static final Instant SIGNED_AT = Instant.ofEpochSecond(1798094636L);

  /** Signed by release 0.1.0, with each illegal fold that it made in rt=, s= and h=. */
  private static final String MESSAGE =
      """
      DKIM2-Signature: i=1; m=1; t=1798094636; d=example.com; mf=PGFubkBleGFtcGxlLmN
       vbT4=; rt=PGJiYmJiYmJiYmJiYkBleGFtcGxlLm5ldD4=,
       PGNjQGV4YW1wbGUubmV0Pg==;
       s=nineteen-letters-ok:ed25519-sha256:
       qyI7bTovWeKi/lXsbc52vaJcWfn7CcwrSvi+6Hxn
       w9FfnwJcetJt5hXmgwcD99h5DejhIXIDbTXvgipyAXWoAw==;
      Message-Instance: m=1; h=sha256:ntZiFzrJ/MV4HM51B+wPK+6bt8H22ULKLoefPwc7z7I=:
       Ba3gj8+xBPQLJTahTfzW6RbWQ/XPgESxkCi2B66PSQg=;
      From: ann@example.com
      To: bbbbbbbbbbbb@example.net,
       cc@example.net
      Subject: Hi
      Message-ID: <1@example.com>
      Date: Thu, 24 Dec 2026 06:43:56 +0000

      Hello
      """
          .replace("\n", "\r\n");

  @Test
  void foldsThatTheGrammarForbidsStillVerify() throws IOException {
    assertThat(Grammar.faults(MESSAGE))
        .extracting(fault -> fault.substring(0, fault.indexOf(" in")))
        .containsExactly("malformed rt=", "malformed h=");

    Verification verdict =
        Dkim2Verifier.builder()
            .dns((name, timeout) -> List.of(RECORD))
            .clock(Clock.fixed(SIGNED_AT, ZoneOffset.UTC))
            .build()
            .verify(
                new ByteArrayInputStream(MESSAGE.getBytes(ISO_8859_1)),
                Envelope.of("ann@example.com", "bbbbbbbbbbbb@example.net", "cc@example.net"));

    assertThat(verdict.reason()).as(verdict.text()).isEqualTo(Verification.Reason.VERIFIED);
  }
}
