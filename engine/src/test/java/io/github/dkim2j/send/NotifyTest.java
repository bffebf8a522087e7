package io.github.dkim2j.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NotifyTest {
  private static Bounce bounce(String parameters) throws IOException {
    Post post = Post.written();
    Envelope envelope = post.envelope().withParameters(Map.of("talk@list.test", parameters));
    try (IncomingMessage received = new Post(envelope, post.octets()).incoming()) {
      return Bounce.of(received, "talk@list.test", "5.1.1", "Closed");
    }
  }

  private static Post returned(String mailParameters, String parameters) throws IOException {
    Post post = Post.written();
    Envelope envelope =
        post.envelope()
            .withMailParameters(mailParameters)
            .withParameters(Map.of("talk@list.test", parameters));
    try (IncomingMessage received = new Post(envelope, post.octets()).incoming()) {
      Post bounce =
          Post.signed(
              Post.host("list.test"), Bounce.of(received, "talk@list.test", "5.1.1", "Closed"));
      try (IncomingMessage back = bounce.incoming()) {
        assertThat(BounceCheck.of(back, "author.test").reports()).hasSize(1);
      }
      return bounce;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "RET=HDRS, false",
    "SIZE=9 ret=hdrs, false",
    "RET=FULL, true",
    "XRET=HDRS, true",
    "'', true"
  })
  void retDecidesWhetherTheBodyGoesBack(String parameters, boolean whole) throws IOException {
    String bounce = returned(parameters, "").octets();
    assertThat(bounce).contains(whole ? "message/rfc822" : "text/rfc822-headers");
    assertThat(bounce.contains("Second line")).isEqualTo(whole);
  }

  @Test
  void theSendersOwnNamesComeBackIfTheyFitAField() throws IOException {
    assertThat(returned("ENVID=order+2B17", "ORCPT=rfc822;old+2Btag@list.test").octets())
        .contains(
            "\r\nOriginal-Envelope-Id: order+17\r\nReporting-MTA:",
            "\r\nOriginal-Recipient: rfc822;old+tag@list.test\r\nFinal-Recipient:");
    assertThat(returned("ENVID=a+0D+0AAction:+20x", "ORCPT=rfc822;+0A").octets())
        .doesNotContain("Original-");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NOTIFY=NEVER", "ORCPT=rfc822;failure@list.test notify=success,delay"})
  void aSenderWhoAskedForNoFailureReportGetsNone(String parameters) {
    assertThatThrownBy(() -> bounce(parameters)).hasMessageContaining("NOTIFY");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NOTIFY=DELAY,FAILURE", "notify=failure", "ORCPT=rfc822;a@list.test"})
  void anyOtherSenderIsTold(String parameters) throws IOException {
    assertThat(bounce(parameters).envelope().recipients()).containsExactly("ann@author.test");
  }
}
