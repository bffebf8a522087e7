package io.github.dkim2j.receiver;

import static java.util.Objects.requireNonNull;

import io.github.dkim2j.receiver.replay.CacheStore;
import io.github.dkim2j.receiver.replay.SharedEntries;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;

/**
 * Makes replay guards that share their counts through JCache. It is the only class of the API that
 * needs {@code javax.cache:cache-api}.
 *
 * <p>The cache holds strings of hashes and counts, and its servers need no class of this library.
 */
public final class JCacheReplayGuard {
  private JCacheReplayGuard() {}

  /**
   * Returns a configuration whose entries last as long as a signature can. JCache has no limit on
   * size, so set one with the provider.
   */
  public static MutableConfiguration<String, String> configuration() {
    long days = SharedEntries.LIFETIME.toDays();
    return new MutableConfiguration<String, String>()
        .setTypes(String.class, String.class)
        .setExpiryPolicyFactory(
            CreatedExpiryPolicy.factoryOf(new javax.cache.expiry.Duration(TimeUnit.DAYS, days)));
  }

  /** As {@link #of(Cache, Duration)}, with a time-out of 2 seconds. */
  public static ReplayGuard of(Cache<String, String> cache) {
    return of(cache, Duration.ofSeconds(2));
  }

  /**
   * Returns a guard that counts in this cache, which stays the caller's to close. It logs a warning
   * if the cache is local to this node, or its provider is neither Hazelcast nor embedded
   * Infinispan.
   *
   * @param timeout how long an update may take. Past it, or if the cache throws, the message goes
   *     on as {@link Replay.Status#NOT_CHECKED}.
   * @throws IllegalArgumentException if the time-out is not positive
   */
  public static ReplayGuard of(Cache<String, String> cache, Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException("timeout must be positive, but is " + timeout);
    }
    return ReplayGuard.on(new CacheStore(requireNonNull(cache, "cache"), timeout));
  }
}
