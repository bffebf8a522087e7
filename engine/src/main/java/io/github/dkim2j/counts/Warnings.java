package io.github.dkim2j.counts;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Logs what every send could repeat. In one minute, a cause gets a few different texts and each of
 * them once, so a flood of one kind neither fills the log nor hides another kind.
 */
public final class Warnings {
  static final int MAX_TEXTS = 10;

  private static final Duration QUIET = Duration.ofMinutes(1);
  private static final Map<String, Minute> MINUTES = new HashMap<>();

  private record Minute(Instant start, Set<String> said) {}

  private Warnings() {}

  /**
   * Logs a warning, unless it is held back.
   *
   * @param cause a constant, which is not shown
   * @param text in which other people's words are already escaped
   */
  public static void warn(String cause, String text, Instant now) {
    log(Level.WARNING, cause, text, now);
  }

  /** As {@link #warn}, at any level. */
  public static void log(Level level, String cause, String text, Instant now) {
    int place = admit(cause, text, now);
    if (place > 0) {
      String more = place == MAX_TEXTS ? ", nor are others like it logged" : "";
      System.getLogger("io.github.dkim2j")
          .log(level, text + " (not repeated for a minute" + more + ")");
    }
  }

  /** Returns the text's place among those of its minute, from 1, or 0 if it is held back. */
  private static synchronized int admit(String cause, String text, Instant now) {
    Minute minute = MINUTES.get(cause);
    if (minute == null || Duration.between(minute.start(), now).abs().compareTo(QUIET) >= 0) {
      minute = new Minute(now, new HashSet<>());
      MINUTES.put(cause, minute);
    }
    return minute.said().size() < MAX_TEXTS && minute.said().add(text) ? minute.said().size() : 0;
  }
}
