package io.github.dkim2j.send;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.Verification;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class RcptForwardingTest {
  private static final Envelope TO_READER = Envelope.of("bounces@list.test", "bob@reader.test");
  private static final Pattern PROOF = Pattern.compile("DKIM2-Recipient: <(.*)> (.*)\r\n");

  private final Dkim2Signer list = Post.host("list.test");

  /** Returns the message as a server that offers DKIM2 gets it: once, with proofs in RCPT TO. */
  private static Post withParameters(String... recipients) throws IOException {
    return withParameters(Post.host("author.test", "profile=rcpt"), recipients);
  }

  private static Post withParameters(Dkim2Signer author, String... recipients) throws IOException {
    Map<String, String> parameters = new HashMap<>();
    String octets = "";
    try (SignedMessage signed =
        author.sign(Post.stream(Post.TEXT), Envelope.of("ann@author.test", recipients))) {
      for (SignedMessage.Copy copy : signed.copies()) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        copy.writeTo(out);
        Matcher proofs = PROOF.matcher(out.toString(ISO_8859_1));
        proofs.results().forEach(proof -> parameters.put(proof.group(1), proof.group(2)));
        octets = proofs.replaceAll("");
      }
    }
    return new Post(Envelope.of("ann@author.test", recipients).withParameters(parameters), octets);
  }

  @Test
  void theChainGoesOnWithACoreHop() throws IOException {
    Post post = Post.written("profile=rcpt");
    Post copy = post.forward(list, Post::asAList, TO_READER);

    assertThat(post.verify().text()).endsWith("MAIL FROM is not signed");
    assertThat(copy.hops().get(1).changedHeaders()).contains("subject");
    assertThat(copy.verify().profile()).contains("core");
    assertThat(
            new Post(Envelope.of("bounces@list.test", "eve@reader.test"), copy.octets())
                .verify()
                .reason())
        .isEqualTo(Verification.Reason.RCPT_TO_MISMATCH);
  }

  @Test
  void aParameterGoesOnAsAField() throws IOException {
    Post post = withParameters("talk@list.test");
    String field =
        "DKIM2-Recipient: <talk@list.test> "
            + post.envelope().parameters().get("talk@list.test")
            + "\r\n";

    for (Post received : List.of(post, post.edited(octets -> field + octets))) {
      Post copy = received.forward(list, octets -> octets, TO_READER);
      assertThat(copy.hops()).hasSize(2);
      assertThat(copy.octets()).containsOnlyOnce(field);
    }
  }

  @Test
  void aHiddenRecipientOfTheSameTransactionIsNotRevealed() throws IOException {
    Post post = withParameters("talk@list.test", "hidden@list.test");
    assertThatThrownBy(() -> post.forward(list, octets -> octets, TO_READER))
        .hasMessageContaining("would reveal a hidden recipient");
  }

  private static Dkim2Signer author(boolean grants) {
    return Post.host(
        "author.test", "profile=rcpt", "next-domain=out.esp.test", "signing-authority=" + grants);
  }

  @Test
  void aGranteeProvesEachRecipientAnewAndHidesTheHiddenOne() throws IOException {
    Post post = withParameters(author(true), "talk@list.test", "hidden@reader.test");
    List<Post> copies =
        post.forwardAll(
            Post.host("esp.test"),
            octets -> octets,
            Envelope.of("ann@author.test", post.envelope().recipients()));

    assertThat(copies).hasSize(2);
    for (Post copy : copies) {
      assertThat(copy.hops())
          .extracting(Verification.Hop::domain)
          .containsExactly("author.test", "esp.test");
      assertThat(copy.hops().get(1).flags()).isEmpty();
      assertThat(copy.verify().profile()).contains("rcpt");
      assertThat(copy.octets()).containsOnlyOnce("DKIM2RCPT=").contains("DKIM2RCPT=i=2;");
    }
    assertThat(copies.get(0).octets()).doesNotContain("hidden");
    assertThat(new Post(copies.get(1).envelope(), copies.get(0).octets()).verify().reason())
        .isEqualTo(Verification.Reason.MISSING_RECIPIENT_PROOF);
  }

  @Test
  void aGranteeMayChangeTheMessageItsRecipientsAndTheAuthorsFrom() throws IOException {
    Post post =
        Post.signed(author(true), Post.TEXT, Envelope.of("ann@author.test", "hidden@list.test"));
    Envelope onward = Envelope.of("bounces@esp.test", "bob@reader.test");
    Dkim2Signer provider = Post.host("esp.test");
    Post copy =
        post.forward(
            provider, octets -> Post.asAList(octets).replace("From: ann@", "From: news@"), onward);

    assertThat(copy.hops().get(1).changedHeaders()).containsExactly("from", "list-id", "subject");
    assertThat(copy.octets()).doesNotContain("hidden");
    assertThat(
            copy.forward(
                    Post.host("reader.test"),
                    octets -> octets,
                    Envelope.of("bob@reader.test", "bob@home.test"))
                .hops())
        .hasSize(3);
    assertThatThrownBy(
            () ->
                post.forward(
                    provider,
                    octets -> octets.replace("From: ann@author", "From: ann@bank"),
                    onward))
        .hasMessageContaining("a new From must be one address in esp.test, or in author.test");
  }

  @Test
  void aDomainThatIsOnlyNamedOrIsNotTheGranteeHasNoAuthority() throws IOException {
    Envelope sent = Envelope.of("ann@author.test", "talk@list.test");
    assertThatThrownBy(
            () ->
                Post.signed(author(false), Post.TEXT, sent)
                    .forward(Post.host("esp.test"), octets -> octets, sent))
        .hasMessageContaining("no key fits [author.test]");
    assertThat(
            Post.signed(author(true), Post.TEXT, sent)
                .forward(list, octets -> octets, TO_READER)
                .verify()
                .profile())
        .contains("core");
  }

  @Test
  void aSubdomainsKeyNeedsABridge() throws IOException {
    Post copy =
        Post.written("profile=rcpt")
            .forward(
                Post.host(List.of("list.test", "out.list.test")),
                octets -> octets,
                Envelope.of("bounces@out.list.test", "bob@reader.test"));
    assertThat(copy.hops())
        .extracting(Verification.Hop::domain)
        .containsExactly("author.test", "list.test", "out.list.test");
  }
}
