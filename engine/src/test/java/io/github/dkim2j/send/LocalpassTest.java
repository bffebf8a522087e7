package io.github.dkim2j.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.UnverifiedException;
import io.github.dkim2j.Verification;
import io.github.dkim2j.Verification.Reason;
import java.io.IOException;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** list.test has replaced the body without a recipe, and alias.test trusts it to. */
class LocalpassTest {
  private static final Dkim2Verifier TRUSTING = Post.trusting("list.test");
  private static final Envelope ONWARD = Envelope.of("bounces@alias.test", "bob@reader.test");

  private static Post redacted() throws IOException {
    return Post.written()
        .forward(
            Post.host("list.test"),
            octets -> octets.replace("First", "#####"),
            Envelope.of("bounces@list.test", "bob@alias.test"),
            ForwardOption.REDACT_BODY);
  }

  private static Post forwarded(UnaryOperator<String> edit, ForwardOption... options)
      throws IOException {
    return redacted().forwardAll(TRUSTING, Post.host("alias.test"), edit, ONWARD, options).get(0);
  }

  private static Verification verify(Dkim2Verifier verifier, Post post) throws IOException {
    return verifier.verify(Post.stream(post.octets()), post.envelope());
  }

  @Test
  void theChainIsExtendedAndEachReceiverDecidesWhomToTrust() throws IOException {
    for (Post post :
        new Post[] {
          forwarded(octets -> octets),
          forwarded(Post::asAList),
          forwarded(Post::asAList, ForwardOption.RESTART_IF_BROKEN)
        }) {
      Verification verdict = verify(TRUSTING, post);
      assertThat(verdict.reason()).isEqualTo(Reason.TRUSTED_NULL_RECIPE);
      assertThat(verdict.hops())
          .extracting(Verification.Hop::domain)
          .containsExactly("author.test", "list.test", "alias.test");
      assertThat(verify(Post.trusting("alias.test"), post).reason()).isEqualTo(Reason.NULL_RECIPE);
    }
  }

  @Test
  void aNullRecipeThatWeDoNotTrustIsNotSignedOver() {
    assertThatThrownBy(() -> redacted().forward(Post.host("alias.test"), Post::asAList, ONWARD))
        .isInstanceOfSatisfying(
            UnverifiedException.class, e -> assertThat(e.reason()).isEqualTo(Reason.NULL_RECIPE));
  }

  @Test
  void aBounceFindsItsWayBackToTheAuthor() throws IOException {
    Post bounce;
    try (IncomingMessage received = forwarded(Post::asAList).incoming(TRUSTING)) {
      bounce =
          Post.signed(
              Post.host("reader.test"), Bounce.of(received, "bob@reader.test", "5.2.2", "full"));
    }
    for (String domain : new String[] {"alias.test", "list.test"}) {
      try (IncomingMessage received = bounce.incoming()) {
        bounce =
            Post.signed(
                Post.host(domain), BounceCheck.of(received, domain).passBack().orElseThrow());
      }
    }
    try (IncomingMessage received = bounce.incoming()) {
      assertThat(BounceCheck.of(received, "author.test").reports())
          .containsExactly(new BounceCheck.Report("talk@list.test", "failed", "5.2.2"));
    }
  }
}
