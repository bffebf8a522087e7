package io.github.dkim2j.benchmarks.measure;

/** Something to time. Measurements that are equal share one start in a run. */
public interface Measurement {
  /** A program that the measurement needs is not on this machine. */
  final class UnavailableException extends Exception {
    private static final long serialVersionUID = 1L;

    public UnavailableException(String message) {
      super(message);
    }
  }

  /** Work that is ready to be timed, in turn with the other sides of its row. */
  interface Sampler {
    /** Times the work once more, in nanoseconds for one operation. */
    double sample() throws Exception;

    /** Ends the work, and throws if its outcome was wrong. */
    default void finish() throws Exception {}
  }

  Sampler start() throws Exception;
}
