package io.github.dkim2j.receiver.policy;

import static java.util.Objects.requireNonNull;

import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.receiver.Dkim2Receiver;
import io.github.dkim2j.receiver.Replay;
import io.github.dkim2j.receiver.ReplayGuard;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/** Counts a message's copies, and decides from that and its verdict whether to take it. */
public record Admission(Dkim2Receiver.Mode mode, Optional<ReplayGuard> guard) {
  /** The reply after a fault of ours. It makes the sender keep the mail, and reveals nothing. */
  public static final String TRY_LATER = "451 4.3.0 Local error; try again later";

  /** Each of up to 1000 copies lists every field, so 1 MiB of tiny ones would take gigabytes. */
  public static final int MAX_FIELDS = 10_000;

  private static final AtomicReference<Counter> COUNTER = new AtomicReference<>();

  /** A guard's counting, which is no part of its API. */
  @FunctionalInterface
  public interface Counter {
    Sighting see(ReplayGuard guard, Verification verification, Envelope envelope, Instant now);
  }

  /** {@link ReplayGuard} calls this as it is loaded, and so before any guard exists. */
  public static void countWith(Counter counter) {
    COUNTER.set(counter);
  }

  public Sighting judge(Verification verification, Envelope envelope, Instant now) {
    Sighting counted =
        guard
            .map(kept -> requireNonNull(COUNTER.get()).see(kept, verification, envelope, now))
            .orElseGet(() -> Sighting.uncounted(Replay.Status.NOT_CHECKED));
    return new Sighting(counted.replay(), objection(verification, counted), counted.settle());
  }

  private Optional<String> objection(Verification verification, Sighting counted) {
    // RFC 6376 section 3.6.1: mail from a domain that is testing is treated as unsigned.
    if (verification.result() == Verification.Result.NONE || verification.usedTestKey()) {
      return mode == Dkim2Receiver.Mode.REQUIRE
          ? Optional.of(
              "550 5.7.1 A DKIM2 signature is required, from a key that is not a test key")
          : Optional.empty();
    }
    return Optional.of(verification.smtpReply())
        .filter(reply -> mode != Dkim2Receiver.Mode.MONITOR && !reply.startsWith("2"))
        .or(counted::objection);
  }
}
