package io.github.dkim2j.benchmarks.workload;

/** Work that is set up, and can be done any number of times. */
public interface Operation {
  /** Does the work once. This is what is timed. */
  Object run() throws Exception;

  /** Starts what would only have slowed the warm-up down. */
  default void afterWarmUp() {}

  /** Does the work a last time, and throws unless what comes out is right. */
  void check() throws Exception;
}
