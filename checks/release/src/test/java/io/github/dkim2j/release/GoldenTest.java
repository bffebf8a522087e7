package io.github.dkim2j.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.Verification;
import io.github.dkim2j.Verification.Reason;
import java.io.IOException;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GoldenTest {
  private static Verification verify(Mail mail) throws IOException {
    return Golden.KEYS.verifier().verify(mail.open(), mail.envelope());
  }

  /** An ML-DSA signature differs each time, so only its length and folding are compared. */
  private static Mail withoutRandomness(Mail mail) {
    String octets =
        Pattern.compile("(?<=:mldsa44:)[^;]*")
            .matcher(mail.octets())
            .replaceAll(value -> value.group().replaceAll("[A-Za-z0-9+/]", "x"));
    return new Mail(octets, mail.sender(), mail.recipients());
  }

  @ParameterizedTest
  @EnumSource
  void theSignerWritesTheSameOctets(Golden golden) throws IOException {
    assertThat(withoutRandomness(golden.make()))
        .as("if the change is meant, run checks/release/record golden, and then GoldenIT")
        .isEqualTo(withoutRandomness(golden.stored()));
  }

  @ParameterizedTest
  @EnumSource
  void theVerifierPassesEveryHop(Golden golden) throws IOException {
    Verification verdict = verify(golden.stored());
    assertThat(verdict.reason()).as(verdict.text()).isEqualTo(Reason.VERIFIED);
    assertThat(verdict.profile()).contains(golden.profile);
    assertThat(verdict.hops())
        .hasSize(golden.hops)
        .allMatch(hop -> hop.status() == Verification.Hop.Status.VERIFIED);
  }

  @ParameterizedTest
  @EnumSource
  void aChangedBodyFails(Golden golden) throws IOException {
    Mail changed = golden.stored().replace("pay 100", "pay 900");
    assertThat(verify(changed).reason()).isEqualTo(Reason.BODY_CHANGED);
  }

  @ParameterizedTest
  @EnumSource
  void aChangedSubjectFails(Golden golden) throws IOException {
    Mail changed = golden.stored().replace("\r\nSubject: ", "\r\nSubject: Urgent ");
    assertThat(verify(changed).reason())
        .isEqualTo(golden.profile.equals("ietf") ? Reason.HEADERS_CHANGED : Reason.BAD_SIGNATURE);
  }

  @ParameterizedTest
  @EnumSource
  void aReplayToSomeoneElseFails(Golden golden) throws IOException {
    Mail stored = golden.stored();
    assertThat(verify(stored.from(stored.sender(), "eve@example.net")).reason())
        .isEqualTo(
            golden.profile.equals("rcpt")
                ? Reason.MISSING_RECIPIENT_PROOF
                : Reason.RCPT_TO_MISMATCH);
  }

  @Test
  void theBounceIsAuthentic() throws IOException {
    try (IncomingMessage bounce = Golden.IETF_BOUNCE.stored().arrive(Golden.KEYS.verifier())) {
      BounceCheck check = BounceCheck.of(bounce, "example.com");
      assertThat(check.reason()).as(check.text()).isEqualTo(BounceCheck.Reason.AUTHENTIC);
      assertThat(check.reports())
          .containsExactly(new BounceCheck.Report("accounts@example.net", "failed", "5.2.2"));
    }
  }
}
