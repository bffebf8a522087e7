package io.github.dkim2j.milter.server;

import io.github.dkim2j.message.OctetSink;
import io.github.dkim2j.milter.protocol.MailFilter;
import io.github.dkim2j.milter.protocol.MilterSession;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.net.ProtocolException;
import java.net.SocketOption;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One connection from the MTA. A channel has no time-outs, so it notes how long it has waited. */
final class MtaConnection {
  private static final System.Logger LOG = System.getLogger("io.github.dkim2j");
  private static final int BUFFER = 1 << 14;

  /** An MTA negotiates at once, so a peer that does not is only taking a place. */
  private static final long NEGOTIATION_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final SocketChannel channel;
  private final MilterSession session;
  private final Optional<SocketOption<Boolean>> quickAck;
  private volatile long waitingSince;
  private volatile boolean waiting;

  MtaConnection(SocketChannel channel, MailFilter filter, Consumer<String> log) {
    this.channel = channel;
    this.session = new MilterSession(filter, log, new Output());
    this.quickAck = quickAckOf(channel);
  }

  /** Found by name, since it is Linux's alone and lies in a module that a runtime may lack. */
  @SuppressWarnings("unchecked")
  private static Optional<SocketOption<Boolean>> quickAckOf(SocketChannel channel) {
    return channel.supportedOptions().stream()
        .filter(option -> option.name().equals("TCP_QUICKACK"))
        .findAny()
        .map(option -> (SocketOption<Boolean>) option);
  }

  void serve() {
    try {
      if (channel.supportedOptions().contains(StandardSocketOptions.TCP_NODELAY)) {
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      }
      session.run(new BufferedInputStream(new Input(), BUFFER));
    } catch (ProtocolException e) {
      LOG.log(Level.WARNING, "closed a milter connection: " + e.getMessage());
    } catch (IOException e) {
      LOG.log(Level.DEBUG, "a milter connection ended", e);
    } catch (RuntimeException e) {
      LOG.log(Level.WARNING, "closed a milter connection", e);
    } finally {
      close();
    }
  }

  boolean hasMessageInHand() {
    return session.hasMessageInHand();
  }

  void closeIfSilentFor(long nanos) {
    long limit = session.hasAgreed() ? nanos : Math.min(nanos, NEGOTIATION_NANOS);
    if (waiting && System.nanoTime() - waitingSince > limit) {
      close();
    }
  }

  /** Safe at any moment: the MTA takes no message until it has our whole answer. */
  void close() {
    try {
      channel.close();
    } catch (IOException e) {
      LOG.log(Level.DEBUG, "could not close a connection", e);
    }
  }

  private void startWaiting() {
    waitingSince = System.nanoTime();
    waiting = true;
  }

  private final class Input extends InputStream {
    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      // Postfix holds back a write until its last is acknowledged, and most get no answer that
      // would carry the acknowledgement. Left to the timer, that takes 40 ms for each message.
      if (quickAck.isPresent()) {
        channel.setOption(quickAck.get(), true);
      }
      startWaiting();
      int count = channel.read(ByteBuffer.wrap(target, offset, Math.min(length, 4 * BUFFER)));
      waiting = false;
      return count;
    }
  }

  private final class Output extends OctetSink {
    @Override
    public void write(byte[] octets, int offset, int length) throws IOException {
      startWaiting();
      for (ByteBuffer rest = ByteBuffer.wrap(octets, offset, length); rest.hasRemaining(); ) {
        channel.write(rest);
      }
      waiting = false;
    }
  }
}
