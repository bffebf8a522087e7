package io.github.dkim2j.chain;

import io.github.dkim2j.message.HeaderReader;
import java.time.Duration;

/** How much work one message may cause. {@code Dkim2Verifier.Builder} describes each. */
public record Limits(
    int headerBytes,
    int hops,
    int signatures,
    int recipeBytes,
    int totalRecipeBytes,
    int jsonDepth,
    int minRsaBits,
    int maxRsaBits,
    Duration dnsTimeout) {

  public static final Limits DEFAULTS =
      new Limits(
          HeaderReader.DEFAULT_LIMIT,
          50,
          8,
          64 << 10,
          256 << 10,
          8,
          1024,
          8192,
          Duration.ofSeconds(10));

  /** For reading again what has verified, under whatever limits were set. */
  public static final Limits WIDEST =
      new Limits(
          1 << 28,
          500,
          1000,
          Integer.MAX_VALUE,
          Integer.MAX_VALUE,
          100,
          1024,
          16384,
          Duration.ZERO);
}
