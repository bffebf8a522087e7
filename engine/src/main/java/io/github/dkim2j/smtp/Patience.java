package io.github.dkim2j.smtp;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Waits out temporary refusals, ever longer, until a time has passed without a copy accepted. */
final class Patience {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

  private final Duration limit;
  private Duration pause = FIRST_PAUSE;
  private @Nullable Long since;

  Patience(Duration limit) {
    this.limit = limit;
  }

  void restore() {
    pause = FIRST_PAUSE;
    since = null;
  }

  /** Tells whether a refusal deserves another try. The first such question starts the clock. */
  boolean remains() {
    return left().compareTo(Duration.ZERO) > 0 && !Thread.currentThread().isInterrupted();
  }

  private Duration left() {
    if (since == null) {
      since = System.nanoTime();
    }
    return limit.minusNanos(System.nanoTime() - since);
  }

  /** Pauses, and tells whether it did so in full. An interrupt stays set, for the caller to see. */
  boolean await() {
    if (!remains()) {
      return false;
    }
    if (pause.equals(FIRST_PAUSE)) {
      System.getLogger("io.github.dkim2j")
          .log(
              System.Logger.Level.INFO,
              "The server takes no more copies for now; trying for up to "
                  + limit.toSeconds()
                  + " s (mail.dkim2.patience)");
    }
    try {
      Thread.sleep(Math.max(0, shorter(pause, left()).toMillis()) + 1);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
    pause = shorter(pause.multipliedBy(3), LONGEST_PAUSE);
    return true;
  }

  private static Duration shorter(Duration one, Duration other) {
    return one.compareTo(other) < 0 ? one : other;
  }
}
