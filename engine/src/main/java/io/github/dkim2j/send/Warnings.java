package io.github.dkim2j.send;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Logs warnings that every send could repeat: each at most once a minute. */
final class Warnings {
  private static final Duration QUIET = Duration.ofMinutes(1);
  private static final int MAX_CAUSES = 100;
  private static final Map<String, Instant> LAST = new HashMap<>();

  private Warnings() {}

  static synchronized void warn(String warning, Instant now) {
    LAST.values().removeIf(time -> Duration.between(time, now).abs().compareTo(QUIET) >= 0);
    if (LAST.size() < MAX_CAUSES && LAST.putIfAbsent(warning, now) == null) {
      System.getLogger("io.github.dkim2j")
          .log(System.Logger.Level.WARNING, warning + " (not repeated for a minute)");
    }
  }
}
