package io.github.dkim2j.receiver;

import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.receiver.Replay.Status;
import io.github.dkim2j.receiver.policy.Admission;
import io.github.dkim2j.receiver.policy.Sighting;
import io.github.dkim2j.receiver.replay.CopyCount;
import io.github.dkim2j.receiver.replay.Lineage;
import io.github.dkim2j.receiver.replay.MemoryStore;
import io.github.dkim2j.receiver.replay.Store;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;

/**
 * Counts the copies of messages that passed and came through an intermediary, and reports in {@link
 * Arrival#replay()}. Thread-safe. Receivers that share a guard share its counts.
 *
 * @see JCacheReplayGuard
 */
public final class ReplayGuard {
  private static final System.Logger LOG = System.getLogger("io.github.dkim2j");
  private static final long NEVER = Long.MAX_VALUE;

  static {
    Admission.countWith(ReplayGuard::see);
  }

  private final Store store;
  private final long tolerance;
  private final AtomicBoolean down = new AtomicBoolean();

  private ReplayGuard(Store store, long tolerance) {
    this.store = store;
    this.tolerance = tolerance;
  }

  static ReplayGuard on(Store store) {
    return new ReplayGuard(store, NEVER);
  }

  /** Returns a guard that keeps its counts in about 32 MiB, enough for 100,000 messages. */
  public static ReplayGuard inMemory() {
    return inMemory(32L << 20);
  }

  /**
   * Returns a guard that keeps its counts in about this much memory. When that is full, it forgets
   * the message that it has not seen for longest.
   *
   * @throws IllegalArgumentException if that is under 64 KiB
   */
  public static ReplayGuard inMemory(long maxBytes) {
    if (maxBytes < 1 << 16) {
      throw new IllegalArgumentException("maxBytes must be at least 65536, but is " + maxBytes);
    }
    return on(new MemoryStore(maxBytes));
  }

  /**
   * Returns a guard with the same counts that also refuses replays with 550, in any mode. Those
   * that used a test key are only reported.
   *
   * @param tolerance how many unexplained copies are only reported. SMTP itself makes one when a
   *     250 is lost on its way, so 0 will now and then bounce mail that was delivered.
   * @throws IllegalArgumentException if that is negative
   */
  public ReplayGuard refusingAfter(int tolerance) {
    if (tolerance < 0) {
      throw new IllegalArgumentException("tolerance must not be negative, but is " + tolerance);
    }
    return new ReplayGuard(store, tolerance);
  }

  Sighting see(Verification verification, Envelope envelope, Instant now) {
    Verification.Result result = verification.result();
    if (result != Verification.Result.PASS && result != Verification.Result.LOCALPASS) {
      return Sighting.uncounted(Status.NOT_CHECKED);
    }
    if (verification.hops().size() == 1) {
      return Sighting.uncounted(Status.DIRECT);
    }
    Lineage lineage = Lineage.of(verification);
    List<String> recipients = envelope.recipients();
    return update(lineage, now, tally -> tally.claim(recipients))
        .map(
            tally ->
                judge(
                    lineage,
                    tally.place(recipients),
                    () -> update(lineage, now, later -> later.settle(recipients))))
        .orElse(Sighting.uncounted(Status.NOT_CHECKED));
  }

  private Sighting judge(Lineage lineage, long copies, Runnable settle) {
    OptionalInt allowance = lineage.allowance();
    long surplus = allowance.isPresent() ? copies - allowance.getAsInt() : 0;
    Status unexploded = allowance.isPresent() ? Status.EXPECTED : Status.UNDETERMINED;
    Status explained = lineage.exploded() ? Status.EXPLODED : unexploded;
    return new Sighting(
        new Replay(surplus > 0 ? Status.REPLAYED : explained, copies),
        surplus > tolerance
            ? Optional.of("550 5.7.1 Replay: more copies have arrived than were signed for")
            : Optional.empty(),
        settle);
  }

  /** Returns the new tally, or empty if the store failed. An outage is logged once. */
  private Optional<CopyCount> update(
      Lineage lineage, Instant now, UnaryOperator<CopyCount> change) {
    try {
      CopyCount tally = store.update(lineage, now, change);
      if (down.getAndSet(false)) {
        LOG.log(Level.INFO, "the replay store answers again");
      }
      return Optional.of(tally);
    } catch (IOException e) {
      if (!down.getAndSet(true)) {
        LOG.log(Level.WARNING, "the replay store failed; mail flows unchecked until it answers", e);
      }
      return Optional.empty();
    }
  }
}
