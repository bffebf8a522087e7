package io.github.dkim2j.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NotifyTest {
  private static Bounce bounce(String parameters) throws IOException {
    Post post = Post.written();
    Envelope envelope = post.envelope().withParameters(Map.of("talk@list.test", parameters));
    try (IncomingMessage received = new Post(envelope, post.octets()).incoming()) {
      return Bounce.of(received, "talk@list.test", "5.1.1", "Closed");
    }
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
