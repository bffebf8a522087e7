package io.github.dkim2j.receiver.replay;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import javax.cache.Cache;

/**
 * Keeps tallies in a JCache, by compare-and-set: an entry processor would need our classes on the
 * cache's servers. JCache has no time-outs, so each update runs on a thread that can be left
 * behind.
 */
public final class CacheStore implements Store {
  /** Releases that store another form use another number, and so can share a cache with this. */
  private static final String PREFIX = "dkim2j-replay-1:";

  /** Once this many updates hang, further ones fail at once. */
  private static final int MAX_THREADS = 256;

  private final SharedEntries cache;
  private final Duration timeout;
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          0, MAX_THREADS, 30, TimeUnit.SECONDS, new SynchronousQueue<>(), CacheStore::daemon);

  public CacheStore(Cache<String, String> cache, Duration timeout) {
    this.cache = SharedEntries.of(cache);
    this.timeout = timeout;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "dkim2j-replay-store");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public CopyCount update(Lineage lineage, Instant now, UnaryOperator<CopyCount> change)
      throws IOException {
    AtomicBoolean wanted = new AtomicBoolean(true);
    try {
      return threads
          .submit(() -> swap(PREFIX + lineage.key(), change, wanted))
          .get(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
    } catch (TimeoutException | RejectedExecutionException e) {
      throw new IOException("the cache did not answer within " + timeout.toMillis() + " ms", e);
    } catch (ExecutionException e) {
      throw new IOException("the cache failed", e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } finally {
      // Not an interrupt, which can close a channel that the provider shares between callers.
      wanted.set(false);
    }
  }

  private CopyCount swap(String key, UnaryOperator<CopyCount> change, AtomicBoolean wanted)
      throws TimeoutException {
    for (String old = cache.get(key); wanted.get(); old = cache.get(key)) {
      CopyCount tally = change.apply(CopyCount.decode(old));
      if (cache.swap(key, old, tally.encode())) {
        return tally;
      }
    }
    throw new TimeoutException();
  }
}
