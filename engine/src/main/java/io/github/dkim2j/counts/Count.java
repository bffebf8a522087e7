package io.github.dkim2j.counts;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** What is counted. A send that reached only some of its recipients counts twice. */
@SuppressWarnings("ImmutableEnumChecker") // The tallies are what this is for.
public enum Count {
  SIGNED("Signed", "Domain", "Sends that left with the signature that the settings ask for"),
  UNSIGNED("Unsigned", "Reason", "Sends that left without it, as on-unsignable=send allows"),
  FAILED("Failed", null, "Sends that did not reach all of their recipients"),
  WOULD_SIGN("WouldSign", "Domain", "Observed sends that mode=sign would have signed"),
  WOULD_NOT_SIGN("WouldNotSign", "Reason", "Observed sends that mode=sign could not have signed"),
  KEY_MISMATCH(
      "KeyRecordFaults", null, "Keys whose DNS record was missing or different when checked");

  private static final AtomicBoolean PUBLISHED = new AtomicBoolean();

  private final String attribute;
  private final @Nullable String dividedBy;
  private final String description;
  private final Tally tally = new Tally();

  Count(String attribute, @Nullable String dividedBy, String description) {
    this.attribute = attribute;
    this.dividedBy = dividedBy;
    this.description = description;
  }

  /** Counts one. The first call starts JMX, if the runtime has it, and no call throws. */
  public void increment() {
    increment("");
  }

  /** Counts one, also under a domain or a reason. */
  public void increment(String name) {
    tally.increment(name);
    if (!PUBLISHED.get() && PUBLISHED.compareAndSet(false, true)) {
      publish();
    }
  }

  /** Counts one, and leaves the start of JMX to a later count: it would set logging up. */
  public void incrementBeforeMain() {
    tally.increment("");
  }

  private static void publish() {
    try {
      CountsBean.publish();
    } catch (Exception | LinkageError e) {
      // A runtime without java.management is someone's choice, and no cause for a warning.
      System.getLogger("io.github.dkim2j")
          .log(
              e instanceof NoClassDefFoundError
                  ? System.Logger.Level.DEBUG
                  : System.Logger.Level.WARNING,
              "The counts of sends are not visible over JMX; sending is unaffected",
              e);
    }
  }

  public Tally tally() {
    return tally;
  }

  /** Returns what the tally's names are, if it has any: {@code Domain} or {@code Reason}. */
  public Optional<String> dividedBy() {
    return Optional.ofNullable(dividedBy);
  }

  public String attribute() {
    return attribute;
  }

  public String description() {
    return description;
  }
}
