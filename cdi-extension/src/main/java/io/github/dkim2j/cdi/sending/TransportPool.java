package io.github.dkim2j.cdi.sending;

import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Transports that wait for the next message. It has no thread, and no caller ever waits. */
final class TransportPool {
  static final int MAX_IDLE = 8;

  /** Servers limit the messages of one connection, and past their limit a send would fail. */
  static final int MAX_SENDS = 10;

  /** A firewall forgets a quiet connection, and asking about that one would wait for a time-out. */
  static final Duration MAX_WAIT = Duration.ofSeconds(30);

  /** A connection that one thread has to itself. */
  record Lease(Transport transport, int sends) {}

  private record Idle(Lease lease, long since) {}

  private final Session session;
  private final LongSupplier nanoTime;
  private final Deque<Idle> idle = new ArrayDeque<>();
  private boolean closed;

  TransportPool(Session session, LongSupplier nanoTime) {
    this.session = session;
    this.nanoTime = nanoTime;
  }

  /** Returns a connection that has just answered, to a NOOP or to being opened. */
  Lease take() throws MessagingException {
    for (Idle next = poll(); next != null; next = poll()) {
      Transport transport = next.lease().transport();
      if (nanoTime.getAsLong() - next.since() < MAX_WAIT.toNanos() && transport.isConnected()) {
        return next.lease();
      }
      UsedTransports.close(transport);
    }
    Transport transport = session.getTransport();
    transport.connect();
    return new Lease(transport, 0);
  }

  /** Takes back a connection on which a send has succeeded. */
  void release(Lease lease) {
    Lease used = new Lease(lease.transport(), lease.sends() + 1);
    if (used.sends() >= MAX_SENDS || !offer(used)) {
      UsedTransports.close(used.transport());
    }
  }

  /** Gives up the idle connections, to be closed. From now on each closes after its send. */
  synchronized List<Transport> shut() {
    closed = true;
    List<Transport> transports = idle.stream().map(next -> next.lease().transport()).toList();
    idle.clear();
    return transports;
  }

  private synchronized @Nullable Idle poll() {
    return idle.poll();
  }

  private synchronized boolean offer(Lease lease) {
    return !closed && idle.size() < MAX_IDLE && idle.offer(new Idle(lease, nanoTime.getAsLong()));
  }
}
