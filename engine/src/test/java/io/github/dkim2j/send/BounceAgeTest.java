package io.github.dkim2j.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.testkit.TestKey;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BounceAgeTest {
  private int day;
  private final InstantSource calendar = () -> Instant.now().plus(Duration.ofDays(day));
  private final Clock clock = calendar.withZone(ZoneOffset.UTC);
  private final Dkim2Verifier verifier =
      Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).clock(clock).build();

  private Bounce bounce(String profile, int arrives, int fails) throws IOException {
    day = arrives;
    try (IncomingMessage received = Post.written("profile=" + profile).incoming(verifier)) {
      day = fails;
      return Bounce.of(received, "talk@list.test", "5.1.1", "Closed");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "core, 0, 8, arrived over a week ago",
    "ietf, 0, 8, arrived over a week ago",
    "ietf, 10, 15, signed it over two weeks ago"
  })
  void aMessageThatHasWaitedTooLongIsNotBounced(
      String profile, int arrives, int fails, String why) {
    assertThatThrownBy(() -> bounce(profile, arrives, fails)).hasMessageEndingWith(why);
  }

  @ParameterizedTest
  @CsvSource({"core, 6, 12", "ietf, 10, 13"})
  void aBounceInTheSecondWeekIsStillAuthentic(String profile, int arrives, int fails)
      throws IOException {
    Post bounce = Post.signed(Post.host("list.test"), bounce(profile, arrives, fails));
    try (IncomingMessage received = bounce.incoming(verifier)) {
      assertThat(BounceCheck.of(received, "author.test").text())
          .isEqualTo("the bounce is authentic");
    }
  }
}
