package io.github.dkim2j.cdi.sending;

import jakarta.mail.MessagingException;
import jakarta.mail.Transport;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** The Transports that have sent mail, so that none stays open when the application stops. */
final class UsedTransports {
  private static final System.Logger LOG = System.getLogger("io.github.dkim2j");
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** Each with the number of transactions that it has carried. */
  private final Map<Transport, Integer> used = new WeakHashMap<>();

  synchronized void remember(Transport transport, int transactions) {
    used.merge(transport, transactions, Integer::sum);
  }

  synchronized int transactions(Transport transport) {
    return used.getOrDefault(transport, 0);
  }

  private synchronized Set<Transport> with(List<Transport> others) {
    Set<Transport> all = new HashSet<>(used.keySet());
    all.addAll(others);
    return all;
  }

  /**
   * Closes them all, and these. {@code close} waits for a send in progress rather than cutting it
   * off, so each runs on another thread, and a stalled one holds up neither the rest nor the
   * shutdown.
   */
  void closeAll(List<Transport> others) {
    ExecutorService closers = Executors.newCachedThreadPool(UsedTransports::daemon);
    with(others).forEach(transport -> closers.execute(() -> close(transport)));
    closers.shutdown();
    try {
      if (!closers.awaitTermination(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        LOG.log(System.Logger.Level.WARNING, "stopping while a mail server has yet to answer");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "dkim2j-close");
    thread.setDaemon(true);
    return thread;
  }

  /** Never throws: a failed QUIT says nothing about the mail. */
  static void close(Transport transport) {
    try {
      transport.close();
    } catch (MessagingException | RuntimeException e) {
      LOG.log(System.Logger.Level.DEBUG, "closing a connection failed", e);
    }
  }
}
