package io.github.dkim2j.counts;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TallyTest {
  @Test
  void namesPastTheBoundShareOneAndTheTotalStaysRight() {
    Tally tally = new Tally();
    tally.watch(
        name -> {
          throw new IllegalStateException("a watcher's own fault");
        });
    for (int i = 0; i < 1000; i++) {
      tally.increment(i + ".example");
    }
    tally.increment("0.example");

    assertThat(tally.byName())
        .hasSize(101)
        .containsEntry("0.example", 2L)
        .containsEntry("(other)", 900L);
    assertThat(tally.total()).isEqualTo(1001);
  }
}
