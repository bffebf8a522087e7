package io.github.dkim2j.receiver.replay;

import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Keeps tallies in a bounded amount of this process's memory. */
public final class MemoryStore implements Store {
  /** About what an entry takes beside its tally: the key, the map's node and object headers. */
  private static final int OVERHEAD = 256;

  private static final Duration SWEEP_INTERVAL = Duration.ofMinutes(10);

  private record Expiring(String tally, Instant expires) {
    int bytes() {
      return OVERHEAD + tally.length();
    }
  }

  private final long maxBytes;
  private final Map<String, Expiring> leastRecentFirst = new LinkedHashMap<>();
  private long bytes;
  private Instant nextSweep = Instant.MIN;

  public MemoryStore(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  @Override
  public synchronized CopyCount update(
      Lineage lineage, Instant now, UnaryOperator<CopyCount> change) {
    sweep(now);
    Expiring old = leastRecentFirst.remove(lineage.key());
    CopyCount tally = change.apply(old == null ? CopyCount.EMPTY : CopyCount.decode(old.tally()));
    Expiring kept = new Expiring(tally.encode(), lineage.expires());
    leastRecentFirst.put(lineage.key(), kept);
    bytes += kept.bytes() - (old == null ? 0 : old.bytes());
    for (Iterator<Expiring> entries = leastRecentFirst.values().iterator(); bytes > maxBytes; ) {
      bytes -= entries.next().bytes();
      entries.remove();
    }
    return tally;
  }

  /** Only frees memory: an expired message does not pass, so its tally is never asked for. */
  private void sweep(Instant now) {
    if (now.isAfter(nextSweep)) {
      nextSweep = now.plus(SWEEP_INTERVAL);
      leastRecentFirst.values().removeIf(kept -> kept.expires().isBefore(now));
      bytes = leastRecentFirst.values().stream().mapToLong(Expiring::bytes).sum();
    }
  }
}
