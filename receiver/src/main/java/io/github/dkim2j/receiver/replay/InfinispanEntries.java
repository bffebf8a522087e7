package io.github.dkim2j.receiver.replay;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * The Infinispan cache behind a JCache. Its JCache adapter returns stored bytes where a String is
 * due, and drops an entry's expiry on {@code replace}. Reflection spares everyone else the
 * dependency.
 */
final class InfinispanEntries implements SharedEntries {
  private final Map<?, ?> cache;
  private final Method putIfAbsent;
  private final Method replace;
  private final String mode;

  InfinispanEntries(Cache<String, String> adapter) {
    cache = adapter.unwrap(Map.class);
    try {
      Class<?> api =
          Class.forName("org.infinispan.Cache", false, adapter.getClass().getClassLoader());
      putIfAbsent =
          api.getMethod("putIfAbsent", Object.class, Object.class, long.class, TimeUnit.class);
      replace =
          api.getMethod(
              "replace", Object.class, Object.class, Object.class, long.class, TimeUnit.class);
      Object configuration = api.getMethod("getCacheConfiguration").invoke(cache);
      mode = part(part(configuration, "clustering"), "cacheMode").toString();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("this release of Infinispan is not supported; 15 is", e);
    }
  }

  private static Object part(Object whole, String name) throws ReflectiveOperationException {
    return whole.getClass().getMethod(name).invoke(whole);
  }

  /** Returns the name of the cache's {@code CacheMode}. */
  String mode() {
    return mode;
  }

  @Override
  public @Nullable String get(String key) {
    return (String) cache.get(key);
  }

  @Override
  public boolean swap(String key, @Nullable String old, String value) {
    long seconds = LIFETIME.toSeconds();
    try {
      return old == null
          ? putIfAbsent.invoke(cache, key, value, seconds, TimeUnit.SECONDS) == null
          : (Boolean) replace.invoke(cache, key, old, value, seconds, TimeUnit.SECONDS);
    } catch (ReflectiveOperationException e) {
      throw new CacheException(e);
    }
  }
}
