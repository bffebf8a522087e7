package io.github.dkim2j.agent.java8;

import java.math.BigInteger;
import java.time.Duration;

/** Arithmetic and time. Some are overloads that the compiler picks without the author noticing. */
public final class NumberBackports {
  private NumberBackports() {}

  @Backport(Math.class)
  public static int floorMod(long dividend, int divisor) {
    return (int) Math.floorMod(dividend, (long) divisor);
  }

  @Backport(Math.class)
  public static long floorDiv(long dividend, int divisor) {
    return Math.floorDiv(dividend, (long) divisor);
  }

  @Backport(Math.class)
  public static long multiplyExact(long left, int right) {
    return Math.multiplyExact(left, (long) right);
  }

  @Backport(value = BigInteger.class, name = "TWO")
  public static BigInteger two() {
    return BigInteger.valueOf(2);
  }

  @Backport(Duration.class)
  @SuppressWarnings("JavaDurationGetSecondsToToSeconds")
  public static long toSeconds(Duration duration) {
    return duration.getSeconds();
  }
}
