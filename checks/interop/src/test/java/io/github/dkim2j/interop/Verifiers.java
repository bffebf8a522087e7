package io.github.dkim2j.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.ClassicResult;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Received;
import java.io.IOException;
import java.util.List;

/** Our verifier and the peers, side by side. */
final class Verifiers {
  private static final Dkim2Verifier OURS = Keys.verifier().build();

  private Verifiers() {}

  static Verification ours(Received copy) throws IOException {
    return OURS.verify(copy.stream(), envelope(copy));
  }

  static IncomingMessage incoming(Received copy) throws IOException {
    return IncomingMessage.read(OURS, copy.stream(), envelope(copy));
  }

  static Envelope envelope(Received copy) {
    return Envelope.of(copy.mailFrom(), copy.recipients()).withParameters(copy.parameters());
  }

  /** Asserts that we and mail-auth both accept this many hops. */
  static Verification assertDkim2Passes(Received copy, int hops) throws IOException {
    Verification ours = ours(copy);
    assertThat(ours.reason())
        .as(() -> ours.text() + " for " + describe(copy))
        .isEqualTo(Verification.Reason.VERIFIED);
    assertThat(ours.hops()).hasSize(hops);
    assertThat(Peer.MAIL_AUTH.verify(copy))
        .as(() -> "mail-auth on " + describe(copy))
        .isEqualTo(Verdict.pass("hops=" + hops));
    return ours;
  }

  /** Asserts that we refuse the copy for this reason, and mail-auth in these words. */
  static void assertDkim2Refused(
      Received copy, Verification.Reason reason, String peerResult, String peerFault)
      throws IOException {
    assertThat(ours(copy).reason()).as(() -> describe(copy)).isEqualTo(reason);
    Verdict theirs = Peer.MAIL_AUTH.verify(copy);
    assertThat(theirs.result()).as(() -> theirs + " for " + describe(copy)).isEqualTo(peerResult);
    assertThat(theirs.detail()).contains(peerFault);
  }

  /** Asserts that we and both classic peers accept every DKIM-Signature, and that there is one. */
  static void assertDkim1Passes(Received copy) throws IOException {
    assertThat(ours(copy).classicResults())
        .as(() -> describe(copy))
        .extracting(ClassicResult::result)
        .containsOnly(Verification.Result.PASS);
    for (Peer peer : List.of(Peer.DKIMPY, Peer.MAIL_DKIM)) {
      assertThat(peer.verify(copy))
          .as(() -> peer + " on " + describe(copy))
          .matches(Verdict::passed, "pass");
    }
  }

  static void assertAllPass(Received copy) throws IOException {
    assertDkim2Passes(copy, 1);
    assertDkim1Passes(copy);
  }

  private static String describe(Received copy) {
    String start = copy.octets().substring(0, Math.min(6000, copy.octets().length()));
    return String.join("\n", copy.mailCommand(), String.join("\n", copy.rcptCommands()), start);
  }
}
