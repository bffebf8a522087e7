package io.github.dkim2j.cdi.sending;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Transports that wait for the next message. No caller ever waits for one. */
final class TransportPool {
  static final int MAX_IDLE = 8;

  /** Servers limit the transactions of one connection, and a send can take several. */
  static final int MAX_TRANSACTIONS = 10;

  /** A firewall forgets a quiet connection, and asking about that one would wait for a time-out. */
  static final Duration MAX_WAIT = Duration.ofSeconds(30);

  private record Idle(Transport transport, long since) {}

  private final Session session;
  private final LongSupplier nanoTime;
  private final Duration sweepEvery;
  private final Deque<Idle> idle = new ArrayDeque<>();

  /** Its thread lives only while a connection waits. */
  private final ScheduledThreadPoolExecutor sweeper =
      new ScheduledThreadPoolExecutor(1, UsedTransports::daemon);

  private boolean sweepDue;
  private boolean closed;

  TransportPool(Session session, LongSupplier nanoTime, Duration sweepEvery) {
    this.session = session;
    this.nanoTime = nanoTime;
    this.sweepEvery = sweepEvery;
    sweeper.setKeepAliveTime(1, TimeUnit.SECONDS);
    sweeper.allowCoreThreadTimeOut(true);
  }

  /** Returns a connection that has just answered, to a NOOP or to being opened. */
  Transport take() throws MessagingException {
    for (Idle next = poll(); next != null; next = poll()) {
      if (!isStale(next) && next.transport().isConnected()) {
        return next.transport();
      }
      UsedTransports.close(next.transport());
    }
    Transport transport = session.getTransport();
    transport.connect();
    return transport;
  }

  /** Takes back a connection on which a send has succeeded, and which has carried so much. */
  void release(Transport transport, int transactions) {
    if (transactions >= MAX_TRANSACTIONS || !offer(transport)) {
      UsedTransports.close(transport);
    }
  }

  /** Gives up the idle connections, to be closed. From now on each closes after its send. */
  synchronized List<Transport> shut() {
    closed = true;
    sweeper.shutdownNow();
    List<Transport> transports = idle.stream().map(Idle::transport).toList();
    idle.clear();
    return transports;
  }

  private boolean isStale(Idle connection) {
    return nanoTime.getAsLong() - connection.since() >= MAX_WAIT.toNanos();
  }

  private synchronized @Nullable Idle poll() {
    return idle.poll();
  }

  private synchronized boolean offer(Transport transport) {
    boolean kept =
        !closed && idle.size() < MAX_IDLE && idle.offer(new Idle(transport, nanoTime.getAsLong()));
    planSweep();
    return kept;
  }

  /** Without a next send, a connection that the server has left would stay half closed for ever. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing never throws.
  private synchronized void planSweep() {
    if (!sweepDue && !idle.isEmpty()) {
      sweepDue = true;
      sweeper.schedule(
          () -> takeStale().forEach(UsedTransports::close),
          sweepEvery.toNanos(),
          TimeUnit.NANOSECONDS);
    }
  }

  private synchronized List<Transport> takeStale() {
    List<Transport> stale = new ArrayList<>();
    while (!idle.isEmpty() && isStale(idle.element())) {
      stale.add(idle.remove().transport());
    }
    sweepDue = false;
    planSweep();
    return stale;
  }
}
