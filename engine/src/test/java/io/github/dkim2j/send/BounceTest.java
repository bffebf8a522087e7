package io.github.dkim2j.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.BounceCheck.Reason;
import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Dns;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.UnverifiedException;
import io.github.dkim2j.testkit.TestKey;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BounceTest {
  private static final Envelope TO_READER = Envelope.of("bounces@list.test", "bob@reader.test");

  private static Post bounce(Post post, String domain) throws IOException {
    try (IncomingMessage received = post.incoming()) {
      return Post.signed(
          Post.host(domain),
          Bounce.of(
              received,
              post.envelope().recipients().get(0),
              "5.1.1",
              "bob@reader.test left\r\n--x"));
    }
  }

  private static BounceCheck check(Post bounce, String... own) throws IOException {
    try (IncomingMessage received = bounce.incoming()) {
      return BounceCheck.of(received, own);
    }
  }

  /** Changes a bounce and signs it again, as its sender could. */
  private static Post resigned(Post bounce, String domain, UnaryOperator<String> edit)
      throws IOException {
    String text = bounce.octets().substring(bounce.octets().indexOf("From: Mail Delivery"));
    return Post.signed(Post.host(domain), edit.apply(text), bounce.envelope());
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void theAuthorAuthenticatesABounceOfItsOwnMessage(String profile) throws IOException {
    Post post = Post.written("profile=" + profile);
    Post bounce = bounce(post, "list.test");

    assertThat(bounce.envelope()).isEqualTo(Envelope.of("", "ann@author.test"));
    assertThat(bounce.octets()).contains(post.octets());
    BounceCheck check = check(bounce, "author.test");
    assertThat(check.reason()).as(check.text()).isEqualTo(Reason.AUTHENTIC);
    assertThat(check.reports())
        .containsExactly(new BounceCheck.Report("talk@list.test", "failed", "5.1.1"));
    assertThat(check.messageId()).contains("<1@author.test>");
    assertThat(check.passBack()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "ietf, list.test, true",
    "ietf, out.test, true",
    "core, list.test, false",
    "core, out.test, false"
  })
  void aForwarderPassesABounceBackWithoutItsChangesOrTheOnwardAddress(
      String profile, String leavesFrom, boolean hasBody) throws IOException {
    Dkim2Signer list = Post.host(List.of("list.test", "out.test"));
    Post forwarded =
        Post.written("profile=" + profile)
            .forward(
                list,
                octets -> "X-Member: bob@reader.test\r\n" + Post.asAList(octets),
                Envelope.of("bounces@" + leavesFrom, "bob@reader.test"));

    Post back =
        Post.signed(
            list,
            check(bounce(forwarded, "reader.test"), "list.test", "out.test")
                .passBack()
                .orElseThrow());

    assertThat(back.envelope()).isEqualTo(Envelope.of("", "ann@author.test"));
    assertThat(back.hops()).hasSize(1);
    assertThat(back.octets())
        .doesNotContain("reader.test", "out.test", "[talk]", "The talk list", "i=2", "m=2");
    assertThat(back.octets().contains("Second line")).isEqualTo(hasBody);
    assertThat(check(back, "author.test").reports())
        .containsExactly(new BounceCheck.Report("talk@list.test", "failed", "5.1.1"));
  }

  @Test
  void afterARedactionOnlyTheHeaderGoesBack() throws IOException {
    Dkim2Signer list = Post.host("list.test");
    Post redacted =
        Post.written()
            .forward(
                list,
                octets -> octets.replace("First", "#####"),
                TO_READER,
                ForwardOption.REDACT_BODY);
    try (IncomingMessage received = redacted.incoming(Post.trusting("list.test"))) {
      Post bounce =
          Post.signed(
              Post.host("reader.test"), Bounce.of(received, "bob@reader.test", "5.2.2", "full"));
      Post back = Post.signed(list, check(bounce, "list.test").passBack().orElseThrow());
      assertThat(back.octets()).contains("text/rfc822-headers").doesNotContain("line");
      assertThat(check(back, "author.test").isAuthentic()).isTrue();
    }
  }

  @Test
  void anEightBitHeaderAndAUtf8RecipientSurviveTheTrip() throws IOException {
    Post post =
        Post.signed(
            Post.host("author.test"),
            Post.TEXT.replace("Plans", "Pl\u00c3\u00a4ne "),
            Envelope.of("ann@author.test", "用+户@list.test"));
    Post bounce = bounce(post, "list.test");
    assertThat(bounce.octets()).isASCII();
    assertThat(check(bounce, "author.test").reports())
        .extracting(BounceCheck.Report::recipient)
        .containsExactly("用+户@list.test");
  }

  @Test
  void whatDidNotVerifyOrHasNoSenderIsNeverBounced() throws IOException {
    Post forged = Post.written().edited(octets -> octets + "PS\r\n");
    assertThatThrownBy(() -> bounce(forged, "list.test"))
        .isInstanceOf(UnverifiedException.class)
        .hasMessageContaining("body hash");
    Post bounce = bounce(Post.written(), "list.test");
    assertThatThrownBy(() -> bounce(bounce, "author.test")).hasMessageContaining("null sender");
  }

  @Test
  void aSenderThatTheProfileDoesNotSignIsNotBouncedTo() throws IOException {
    Post post =
        new Post(
            Envelope.of("victim@elsewhere.test", "talk@list.test"),
            Post.written("profile=rcpt").octets());
    assertThatThrownBy(() -> bounce(post, "list.test"))
        .isInstanceOf(Dkim2Exception.class)
        .hasMessageContaining("cannot be bounced");
  }

  @Test
  void eachKindOfForgeryHasItsReason() throws IOException {
    Post bounce = bounce(Post.written(), "list.test");

    assertThat(
            check(bounce.edited(octets -> octets.replace("5.1.1", "5.7.1")), "author.test")
                .reason())
        .isEqualTo(Reason.UNVERIFIED);
    assertThat(check(Post.written(), "list.test").reason()).isEqualTo(Reason.NOT_A_BOUNCE);
    assertThat(
            check(
                    resigned(
                        bounce,
                        "list.test",
                        text -> text.replace("multipart/report", "multipart/mixed")),
                    "author.test")
                .reason())
        .isEqualTo(Reason.NOT_A_BOUNCE);
    assertThat(
            check(
                    resigned(bounce, "list.test", text -> text.replace("Second", "Third")),
                    "author.test")
                .reason())
        .isEqualTo(Reason.RETURNED_MESSAGE_UNVERIFIED);
    assertThat(check(bounce, "other.test").reason()).isEqualTo(Reason.NOT_OURS);
    assertThat(
            check(
                    resigned(
                        bounce,
                        "evil.test",
                        text -> text.replace("DAEMON@list.test", "DAEMON@evil.test")),
                    "author.test")
                .reason())
        .isEqualTo(Reason.WRONG_REPORTER);
    assertThat(
            check(
                    resigned(
                        bounce,
                        "list.test",
                        text -> text.replace("rfc822; talk@list.test", "rfc822; ceo@other.test")),
                    "author.test")
                .reports())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aReturnedHeaderIsCheckedWithoutItsBody(String profile) throws IOException {
    Post large =
        Post.signed(
            Post.host("author.test", "profile=" + profile),
            Post.TEXT + "filler\r\n".repeat(140_000),
            Envelope.of("ann@author.test", "talk@list.test"));
    Post bounce = bounce(large, "list.test");
    assertThat(bounce.octets()).doesNotContain("filler");
    assertThat(check(bounce, "author.test").isAuthentic()).isTrue();
    assertThat(
            check(
                    resigned(bounce, "list.test", text -> text.replace("Plans", "Scams")),
                    "author.test")
                .reason())
        .isEqualTo(Reason.RETURNED_MESSAGE_UNVERIFIED);
  }

  @Test
  void aDnsFaultIsTemporary() throws IOException {
    Post bounce = bounce(Post.written(), "list.test");
    Dns flaky =
        (name, timeout) -> {
          if (name.endsWith("author.test")) {
            throw new IOException("SERVFAIL");
          }
          return TestKey.txt(name);
        };
    try (IncomingMessage received =
        IncomingMessage.read(
            Dkim2Verifier.builder().dns(flaky).build(),
            Post.stream(bounce.octets()),
            bounce.envelope())) {
      assertThat(BounceCheck.of(received, "author.test").reason()).isEqualTo(Reason.TEMPORARY);
    }
  }

  @ParameterizedTest
  @CsvSource({"BOB@reader.test, 1", "robert@mailbox.test, 0"})
  void aFailureIsPassedBackUnderWhateverNameItIsReported(String name, int reports)
      throws IOException {
    Post forwarded = Post.written().forward(Post.host("list.test"), Post::asAList, TO_READER);
    Post bounce =
        resigned(
            bounce(forwarded, "reader.test"),
            "reader.test",
            text -> text.replace("rfc822; bob@reader.test", "rfc822; " + name));

    BounceCheck check = check(bounce, "list.test");
    assertThat(check.reports())
        .hasSize(reports)
        .allMatch(report -> report.recipient().equals("bob@reader.test"));
    assertThat(check.passBack()).isPresent();
  }

  @ParameterizedTest
  @CsvSource({
    "boss@corp.test, talk@lists.corp.test",
    "news@lists.corp.test, dkim2-unknown@lists.corp.test"
  })
  void aPassedBackBounceBlamesNoOtherRecipient(String other, String blamed) throws IOException {
    Dkim2Signer list = Post.host("lists.corp.test");
    Post forwarded =
        Post.signed(
                Post.host("author.test"),
                Post.TEXT.replace("talk@list.test", other + ", talk@lists.corp.test"),
                Envelope.of("ann@author.test", other, "talk@lists.corp.test"))
            .forward(list, Post::asAList, Envelope.of("b@lists.corp.test", "bob@reader.test"));

    Post back =
        Post.signed(
            list,
            check(bounce(forwarded, "reader.test"), "lists.corp.test").passBack().orElseThrow());

    assertThat(back.octets())
        .contains("Final-Recipient: rfc822; " + blamed, "<talk@lists.corp.test> could not");
    assertThat(check(back, "author.test").isAuthentic()).isTrue();
  }

  @Test
  void aFieldAddedFurtherOnIsNotPassedBackBecauseItsNameIsSigned() throws IOException {
    Dkim2Signer list = Post.host("list.test");
    Post resent =
        Post.signed(
                Post.host("author.test", "profile=core"),
                "CFBL-Address: fbl@author.test\r\n" + Post.TEXT,
                Envelope.of("ann@author.test", "talk@list.test"))
            .forward(list, Post::asAList, TO_READER)
            .edited(octets -> "CFBL-Address: bob@reader.test\r\n" + octets);

    Post back =
        Post.signed(
            list, check(bounce(resent, "reader.test"), "list.test").passBack().orElseThrow());

    assertThat(back.octets()).doesNotContain("reader.test");
    assertThat(check(back, "author.test").isAuthentic()).isTrue();
  }
}
