package io.github.dkim2j.receiver.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.chain.Chain;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryStoreTest {
  private static final Instant START = Instant.parse("2027-01-05T10:00:00Z");
  private static final Instant END = START.plus(Chain.MAX_LIFETIME);

  private final MemoryStore store = new MemoryStore(1 << 16);

  /** Counts one more copy, and returns the total. */
  private long count(String key, String recipient, Instant now) {
    Lineage lineage = new Lineage(key, OptionalInt.of(1), false, END);
    List<String> recipients = List.of(recipient);
    store.update(lineage, now, tally -> tally.claim(recipients));
    return store.update(lineage, now, tally -> tally.settle(recipients)).total();
  }

  @Test
  void aCountLastsAsLongAsItsSignatureAndNoLonger() {
    count("message", "bob@b.test", START);
    assertThat(count("message", "bob@b.test", END)).isEqualTo(2);
    assertThat(count("message", "bob@b.test", END.plus(Duration.ofHours(1)))).isEqualTo(1);
  }

  @Test
  void whenFullItForgetsTheQuietMessageAndKeepsTheBusyOne() {
    count("quiet", "bob@b.test", START);
    for (int i = 1; i <= 1000; i++) {
      count("other" + i, "bob@b.test", START);
      assertThat(count("busy", "bob@b.test", START)).isEqualTo(i);
    }
    assertThat(count("quiet", "bob@b.test", START)).isEqualTo(1);
  }

  @Test
  void copiesThatArriveTogetherAreEachCountedOnce() {
    IntStream.range(0, 2000).parallel().forEach(i -> count("message", i % 3 + "@b.test", START));
    assertThat(count("message", "bob@b.test", START)).isEqualTo(2001);
  }
}
