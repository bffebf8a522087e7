package io.github.dkim2j.interop;

import static io.github.dkim2j.interop.Application.TO;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mail From example.com, with a bounce address under example.org. */
class HandoverIT {
  private static final String BOUNCES = "b@out.example.org";

  private static List<Received> send(String... selectors) throws Exception {
    try (TestServer server = new TestServer()) {
      Application application =
          new Application(server.port(), Keys.settings(selectors))
              .set("mail.smtp.from", BOUNCES)
              .set("mail.dkim2.feedback", true)
              .set("mail.dkim2.nonce", "order-17");
      application.send(application.message(), TO, "hidden1@example.net");
      return server.received();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ed", "ed rsa pq"})
  void everyCopyPasses(String selectors) throws Exception {
    List<Received> copies = send(selectors.split(" "));
    assertThat(copies).hasSize(2);
    Copies.assertHidden("hidden", copies);
    for (Received copy : copies) {
      assertThat(copy.mailFrom()).isEqualTo(BOUNCES);
      Verifiers.assertDkim2Passes(copy, 2);
      assertThat(Peer.DKIMPY.verify(copy)).isEqualTo(Verdict.pass("example.com"));
      Tampering.BODY.assertCaught(copy);
      Tampering.OTHER_RECIPIENT.assertCaught(copy);
    }
  }

  @Test
  void itCanBeForwarded() throws Exception {
    Received arrived = send("ed").get(0);
    String revised = Revision.TAG_AND_FOOTER.apply(arrived.octets());
    Verifiers.assertDkim2Passes(OurSigner.forward(arrived, revised, TO, "member@example.org"), 3);
  }

  @Test
  void bothSidesAuthenticateItsBounce() throws Exception {
    Received bounce = bounce(send("ed").get(0));
    assertThat(bounce.recipients()).containsExactly(BOUNCES);
    assertThat(Peer.MAIL_AUTH.checkBounce(bounce)).isEqualTo(Verdict.pass(""));
    try (IncomingMessage incoming = Verifiers.incoming(bounce)) {
      assertThat(BounceCheck.of(incoming, "example.org").reason())
          .isEqualTo(BounceCheck.Reason.AUTHENTIC);
    }
  }

  private static Received bounce(Received arrived) throws IOException {
    try (IncomingMessage incoming = Verifiers.incoming(arrived)) {
      return OurSigner.sign(Bounce.of(incoming, TO, "5.1.1", "Unknown"));
    }
  }
}
