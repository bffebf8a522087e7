package io.github.dkim2j.agent.java8;

import java.lang.ref.Cleaner;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Runs an action once an object is unreachable, on a thread that waits for that object alone. */
@Backport(Cleaner.class)
public final class PhantomCleaner {
  /** Runs the action, at most once. */
  @Backport(Cleaner.Cleanable.class)
  public interface Cleaning {
    void clean();
  }

  private static final Set<Reference<?>> PENDING = ConcurrentHashMap.newKeySet();

  private PhantomCleaner() {}

  public static PhantomCleaner create() {
    return new PhantomCleaner();
  }

  @SuppressWarnings("removal")
  public Cleaning register(Object object, Runnable action) {
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    Reference<Object> reference = new PhantomReference<>(object, queue);
    PENDING.add(reference);
    Cleaning cleaning =
        () -> {
          if (PENDING.remove(reference)) {
            reference.enqueue();
            action.run();
          }
        };
    // Privileged, or the thread would keep the class loaders of all its callers.
    Thread thread =
        AccessController.doPrivileged(
            (PrivilegedAction<Thread>)
                () -> new Thread(() -> await(queue, cleaning), "dkim2j-cleaner"));
    thread.setContextClassLoader(null);
    thread.setDaemon(true);
    thread.start();
    return cleaning;
  }

  private static void await(ReferenceQueue<Object> queue, Cleaning cleaning) {
    try {
      queue.remove();
      cleaning.clean();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
