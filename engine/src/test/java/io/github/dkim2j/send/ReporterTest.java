package io.github.dkim2j.send;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.BounceCheck.Reason;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.message.Digests;
import io.github.dkim2j.testkit.TestKey;
import java.io.IOException;
import java.security.Signature;
import java.time.Instant;
import java.util.Base64;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whom a report counts for. The author wrote to talk@list.test, and each bounce verifies. */
class ReporterTest {
  private static final Envelope TO_AUTHOR = Envelope.of("", "ann@author.test");
  private static final Envelope TO_EVIL = Envelope.of("", "eve@evil.test");
  private static final String TYPE = "Content-Type: multipart/report; boundary=b\r\n";
  private static final String LIST = "From: daemon@list.test\r\nSubject: Failed\r\n";

  private static String parts(String boundary, String returned) {
    return """
        --%1$s\r
        \r
        --%1$s\r
        Content-Type: message/delivery-status\r
        \r
        Final-Recipient: rfc822; talk@list.test\r
        Action: failed\r
        Status: 5.1.1\r
        \r
        --%1$s\r
        Content-Type: message/rfc822\r
        \r
        %2$s\r
        --%1$s--\r
        """
        .formatted(boundary, returned);
  }

  private static String report() throws IOException {
    return TYPE + "\r\n" + parts("b", Post.written().octets());
  }

  private static Post made(String domain, String profile, String text, Envelope envelope)
      throws IOException {
    return Post.signed(
        Post.host(domain, "profile=" + profile),
        LIST.replace("list.test", domain) + text,
        envelope);
  }

  private static Post relayed(Post post, String domain, UnaryOperator<String> edit)
      throws IOException {
    return post.forward(Post.host(domain), edit, TO_AUTHOR);
  }

  private static BounceCheck check(Post bounce) throws IOException {
    return check(bounce, Post.VERIFIER);
  }

  private static BounceCheck check(Post bounce, Dkim2Verifier verifier) throws IOException {
    try (IncomingMessage received = bounce.incoming(verifier)) {
      return BounceCheck.of(received, "author.test");
    }
  }

  private static void assertRefused(BounceCheck check, Reason reason, String text) {
    assertThat(check.reason()).as(check.text()).isEqualTo(reason);
    assertThat(check.text()).contains(text);
    assertThat(check.reports()).isEmpty();
    assertThat(check.messageId()).isEmpty();
  }

  private static void assertAuthentic(BounceCheck check) {
    assertThat(check.reports())
        .as(check.text())
        .containsExactly(new BounceCheck.Report("talk@list.test", "failed", "5.1.1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aBodySwappedForAReportIsNotTheFirstHopsWord(String profile) throws IOException {
    String report = report();
    UnaryOperator<String> swap = octets -> LIST + report;
    for (String sender : new String[] {"", "talk@list.test"}) {
      Post any = made("list.test", profile, "\r\nHi\r\n", Envelope.of(sender, "eve@evil.test"));
      assertRefused(check(relayed(any, "evil.test", swap)), Reason.WRONG_REPORTER, "evil.test");
      Post owned =
          relayed(any, "evil.test", octets -> LIST.replace("list.test", "evil.test") + report);
      assertRefused(check(owned), Reason.WRONG_REPORTER, "not sent to evil.test");
    }
  }

  @Test
  void aNullRecipeHidesNoSwap() throws IOException {
    String report = report();
    Post forged =
        made("list.test", "ietf", TYPE + "\r\nHi\r\n", TO_EVIL)
            .forward(
                Post.host("evil.test"),
                octets -> LIST + report,
                TO_AUTHOR,
                ForwardOption.REDACT_BODY);
    assertRefused(check(forged), Reason.UNVERIFIED, "does not verify");
    assertRefused(check(forged, Post.trusting("evil.test")), Reason.WRONG_REPORTER, "evil.test");
  }

  /** An honest bounce to both, which returns a message whose text is a report. */
  private static Post withReportInside(String profile) throws IOException {
    String returned = "Subject: Bait\r\n\r\n" + parts("inner", Post.written().octets());
    return made(
        "list.test",
        profile,
        "To: eve@evil.test, ann@author.test\r\n" + TYPE + "\r\n" + parts("b", returned),
        Envelope.of("", "ann@author.test", "eve@evil.test"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aChangedBoundaryFindsNoReportInsideTheReturnedMessage(String profile) throws IOException {
    Post received = new Post(TO_EVIL, withReportInside(profile).octets());
    Post forged =
        relayed(received, "evil.test", octets -> octets.replace("boundary=b", "boundary=inner"));
    assertRefused(check(forged), Reason.WRONG_REPORTER, "evil.test changed");
  }

  /** Signs in core as another signer may, with only these fields in h=. */
  private static Post signedByHand(String names, String fields, String body) throws Exception {
    Base64.Encoder base64 = Base64.getEncoder();
    String envelope = "dkim2-sig-mf:i=1; addr=\r\ndkim2-sig-rt:i=1; v=1; addr=ann@author.test\r\n";
    String signature =
        "dkim2-signature:i=1; a=ed25519-sha256; c=relaxed/simple; t=%d; d=list.test; s=ed; h=%s; bh=%s; b="
            .formatted(Instant.now().getEpochSecond(), names, base64.encodeToString(sha256(body)));
    Signature signer = Signature.getInstance("Ed25519");
    signer.initSign(TestKey.ED25519.pair().getPrivate());
    signer.update(sha256(envelope + fields + signature));
    signature += base64.encodeToString(signer.sign()) + "\r\n";
    return new Post(TO_AUTHOR, signature + envelope + fields + "\r\n" + body);
  }

  private static byte[] sha256(String text) {
    return Digests.sha256().digest(text.getBytes(ISO_8859_1));
  }

  @Test
  void aContentTypeThatNobodySignedIsNotRead() throws Exception {
    String from = "from:daemon@list.test\r\n";
    String body = parts("b", Post.written().octets());
    Post untyped = signedByHand("from", from, body);
    assertRefused(check(untyped.edited(TYPE::concat)), Reason.NOT_A_BOUNCE, "Content-Type");

    Post typed =
        signedByHand(
            "from:content-type", from + "content-type:multipart/report; boundary=b\r\n", body);
    assertAuthentic(check(typed));
    assertRefused(check(typed.edited(TYPE::concat)), Reason.NOT_A_BOUNCE, "Content-Type");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aSecondContentTypeIsRefused(String profile) throws IOException {
    Post twice = made("list.test", profile, TYPE + report(), TO_AUTHOR);
    assertRefused(check(twice), Reason.NOT_A_BOUNCE, "Content-Type");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aUsersMessageDoesNotBecomeABounceOnTheWay(String profile) throws IOException {
    Post letter =
        made("list.test", profile, report(), Envelope.of("eve@list.test", "eve@evil.test"));
    assertRefused(
        check(relayed(letter, "evil.test", octets -> octets)),
        Reason.NOT_A_BOUNCE,
        "list.test made it, and did not sign a null sender");
  }

  @Test
  void aProfileThatSignsNoSenderProvesNoBounce() throws IOException {
    Post letter =
        made("list.test", "rcpt", report(), Envelope.of("eve@list.test", "ann@author.test"));
    assertRefused(
        check(new Post(TO_AUTHOR, letter.octets())), Reason.NOT_A_BOUNCE, "sign a null sender");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aBounceForSomeoneElseCannotBeRedirected(String profile) throws IOException {
    Post theirs = made("list.test", profile, report(), TO_EVIL);
    assertRefused(
        check(relayed(theirs, "evil.test", octets -> octets)),
        Reason.NOT_OURS,
        "another return address");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aForwarderDoesNotVouchForAStrangersReport(String profile) throws IOException {
    Post forged = made("evil.test", profile, report(), Envelope.of("", "alias@list.test"));
    assertRefused(
        check(relayed(forged, "list.test", octets -> octets)), Reason.NOT_OURS, "evil.test made");
    assertRefused(
        check(relayed(forged, "list.test", Post::asAList)),
        Reason.WRONG_REPORTER,
        "list.test changed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aHopThatOnlyCarriesABounceLeavesItAuthentic(String profile) throws IOException {
    Post bounce = made("list.test", profile, report(), TO_AUTHOR);
    Post carried = relayed(bounce, "author.test", "Received: by gate.author.test\r\n"::concat);
    assertThat(carried.hops()).hasSize(2);
    assertAuthentic(check(carried));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aForwarderThatRewritesABounceInItsOwnNameIsTheReporter(String profile) throws IOException {
    String report = report();
    Post first = made("reader.test", profile, "\r\nNo\r\n", Envelope.of("", "bounces@list.test"));
    assertAuthentic(check(relayed(first, "list.test", octets -> LIST + report)));
  }
}
