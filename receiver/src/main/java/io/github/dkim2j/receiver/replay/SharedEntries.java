package io.github.dkim2j.receiver.replay;

import io.github.dkim2j.chain.Chain;
import java.time.Duration;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/** The entries of a cache, as far as compare-and-set needs them. */
public interface SharedEntries {
  /** One day more than a signature lasts, since it may be dated that far ahead. */
  Duration LIFETIME = Chain.MAX_LIFETIME.plusDays(1);

  @Nullable String get(String key);

  /** Stores a value, if the key still has the old one. Null stands for none. */
  boolean swap(String key, @Nullable String old, String value);

  /** Returns a cache's entries, and warns unless other nodes are known to see them. */
  static SharedEntries of(Cache<String, String> cache) {
    String provider = cache.getClass().getName();
    if (provider.startsWith("org.infinispan.jcache.embedded.")) {
      InfinispanEntries entries = new InfinispanEntries(cache);
      String mode = entries.mode();
      if (!mode.equals("DIST_SYNC") && !mode.equals("REPL_SYNC")) {
        warn(
            "The replay cache is not shared: its Infinispan mode is "
                + mode
                + ", so a copy that arrives at another node can go uncounted. Define "
                + cache.getName()
                + " as a synchronous distributed-cache or replicated-cache");
      }
      return entries;
    }
    if (!provider.startsWith("com.hazelcast.")) {
      warn(
          "The replay cache may not be shared: it is a "
              + provider
              + ", and only Hazelcast and embedded"
              + " Infinispan are tested. Check that a copy at one node is counted at another");
    }
    return new SharedEntries() {
      @Override
      public @Nullable String get(String key) {
        return cache.get(key);
      }

      @Override
      public boolean swap(String key, @Nullable String old, String value) {
        return old == null ? cache.putIfAbsent(key, value) : cache.replace(key, old, value);
      }
    };
  }

  private static void warn(String text) {
    System.getLogger("io.github.dkim2j").log(System.Logger.Level.WARNING, text);
  }
}
