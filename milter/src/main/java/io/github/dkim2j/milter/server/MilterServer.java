package io.github.dkim2j.milter.server;

import io.github.dkim2j.milter.protocol.MailFilter;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.SocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Gives each connection from the MTA a thread, and ends those that have gone silent. */
public final class MilterServer {
  private static final System.Logger LOG = System.getLogger("io.github.dkim2j");

  /** How long the messages in hand may take once the server is stopped. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(60);

  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final ListeningSocket socket;
  private final MailFilter filter;
  private final Consumer<String> log;
  private final int maxConnections;
  private final Set<MtaConnection> connections = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool(MilterServer::daemon);
  private final Thread acceptor = new Thread(this::acceptAll, "dkim2j-milter-accept");
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(MilterServer::daemon);
  private boolean full;

  private MilterServer(
      ListeningSocket socket, MailFilter filter, Consumer<String> log, int maxConnections) {
    this.socket = socket;
    this.filter = filter;
    this.log = log;
    this.maxConnections = maxConnections;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task throws nothing, and ends with the timer.
  public static MilterServer start(
      SocketAddress address,
      MailFilter filter,
      Consumer<String> log,
      int maxConnections,
      Duration idleTimeout)
      throws IOException {
    MilterServer server =
        new MilterServer(ListeningSocket.open(address), filter, log, maxConnections);
    long idle = TimeUnit.NANOSECONDS.convert(idleTimeout);
    long period = Math.max(PAUSE_NANOS, Math.min(idle / 4, TimeUnit.SECONDS.toNanos(5)));
    server.timer.scheduleWithFixedDelay(
        () -> server.connections.forEach(connection -> connection.closeIfSilentFor(idle)),
        period,
        period,
        TimeUnit.NANOSECONDS);
    server.acceptor.setDaemon(false);
    server.acceptor.start();
    return server;
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "dkim2j-milter");
    thread.setDaemon(true);
    return thread;
  }

  public SocketAddress address() {
    return socket.address();
  }

  private void acceptAll() {
    while (socket.channel().isOpen()) {
      try {
        serve(socket.channel().accept());
      } catch (ClosedChannelException stopped) {
        return;
      } catch (IOException | OutOfMemoryError e) {
        // Descriptors, threads and memory come back as other connections end.
        LOG.log(Level.WARNING, "could not take a milter connection", e);
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      }
    }
  }

  private void serve(SocketChannel channel) throws IOException {
    boolean wasFull = full;
    full = connections.size() >= maxConnections;
    if (full) {
      channel.close();
      if (!wasFull) {
        LOG.log(Level.WARNING, "turning away milter connections: the limit is " + maxConnections);
      }
      return;
    }
    MtaConnection connection = new MtaConnection(channel, filter, log);
    connections.add(connection);
    try {
      threads.execute(
          () -> {
            try {
              connection.serve();
            } finally {
              connections.remove(connection);
            }
          });
    } catch (RejectedExecutionException | OutOfMemoryError e) {
      connections.remove(connection);
      connection.close();
      throw new IOException("there is no thread for it", e);
    }
  }

  /** Stops listening, waits for the messages in hand, and closes every connection. */
  public synchronized void stop() {
    if (threads.isShutdown()) {
      return;
    }
    try {
      socket.close();
    } catch (IOException e) {
      LOG.log(Level.WARNING, "could not close the milter's socket", e);
    }
    boolean interrupted = false;
    long start = System.nanoTime();
    while ((acceptor.isAlive() || !connections.isEmpty())
        && System.nanoTime() - start < GRACE_NANOS) {
      connections.stream()
          .filter(connection -> !connection.hasMessageInHand())
          .forEach(MtaConnection::close);
      interrupted |= Thread.interrupted();
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    threads.shutdown();
    timer.shutdownNow();
    connections.forEach(MtaConnection::close);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
