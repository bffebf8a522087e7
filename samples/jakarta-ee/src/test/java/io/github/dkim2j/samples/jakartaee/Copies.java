package io.github.dkim2j.samples.jakartaee;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.util.List;

/** Checks what the shop's SMTP server got. */
final class Copies {
  private static final Dkim2Verifier VERIFIER =
      Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).build();

  private Copies() {}

  static void assertOneVerifiesForEach(TestServer server, String... recipients) throws IOException {
    assertThat(server.received())
        .extracting(Received::recipients)
        .isEqualTo(List.of(recipients).stream().map(List::of).toList());
    for (Received copy : server.received()) {
      Verification verdict =
          VERIFIER.verify(copy.stream(), Envelope.of(copy.mailFrom(), copy.recipients()));
      assertThat(verdict.result()).as(verdict.text()).isEqualTo(Verification.Result.PASS);
      assertThat(copy.fields("DKIM-Signature")).singleElement().asString().contains("a=rsa-sha256");
      assertThat(copy.fields("DKIM2-Signature")).hasSize(1);
    }
  }
}
