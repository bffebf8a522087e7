package io.github.dkim2j.receiver.replay;

import java.io.IOException;
import java.time.Instant;
import java.util.function.UnaryOperator;

/** Where tallies are kept. Thread-safe. */
public interface Store {
  /**
   * Changes one tally atomically and returns the result. The change may be tried several times.
   *
   * @throws IOException if the outcome is unknown
   */
  CopyCount update(Lineage lineage, Instant now, UnaryOperator<CopyCount> change)
      throws IOException;
}
