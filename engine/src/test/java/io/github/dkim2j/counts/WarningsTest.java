package io.github.dkim2j.counts;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Logged;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class WarningsTest {
  @Test
  void aFloodOfOneCauseIsCutShortAndHidesNoOther() {
    Instant start = Instant.EPOCH;
    try (Logged log = new Logged("io.github.dkim2j")) {
      for (int i = 0; i < 1000; i++) {
        Warnings.warn("flood", "flood " + i / 2, start);
      }
      Warnings.warn("rare", "rare", start);
      Warnings.warn("rare", "rare", start.plusSeconds(59));
      assertThat(log.lines())
          .doesNotHaveDuplicates()
          .hasSize(11)
          .endsWith("rare (not repeated for a minute)");

      Warnings.warn("rare", "rare", start.plusSeconds(60));
      assertThat(log.lines()).hasSize(12);
    }
  }
}
