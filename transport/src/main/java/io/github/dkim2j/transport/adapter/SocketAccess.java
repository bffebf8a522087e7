package io.github.dkim2j.transport.adapter;

import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.util.Optional;
import org.eclipse.angus.mail.smtp.SMTPTransport;

/** Reaches the socket of an {@code SMTPTransport}, unless its module forbids that. */
public final class SocketAccess {
  private static final Optional<java.lang.reflect.Field> SOCKET = field("serverSocket");
  private static final Optional<java.lang.reflect.Field> OUTPUT = field("serverOutput");

  private SocketAccess() {}

  /** Returns a private field of the transport, if it may be used. */
  public static Optional<java.lang.reflect.Field> field(String name) {
    try {
      return Optional.of(SMTPTransport.class.getDeclaredField(name))
          .filter(field -> field.trySetAccessible());
    } catch (NoSuchFieldException | SecurityException e) {
      return Optional.empty();
    }
  }

  /** Returns the transport's buffered stream to the server. */
  public static Optional<OutputStream> output(SMTPTransport transport) {
    return valueOf(OUTPUT, transport)
        .filter(OutputStream.class::isInstance)
        .map(OutputStream.class::cast);
  }

  /**
   * Turns Nagle's algorithm off, which would hold back the end of each copy until a delayed ACK.
   */
  static void sendAtOnce(SMTPTransport transport) {
    try {
      if (valueOf(SOCKET, transport).orElse(null) instanceof Socket socket) {
        socket.setTcpNoDelay(true);
      }
    } catch (SocketException | UnsupportedOperationException ignored) {
      // It is only faster. If the socket is broken, the next write says so.
    }
  }

  private static Optional<Object> valueOf(
      Optional<java.lang.reflect.Field> field, SMTPTransport transport) {
    try {
      return field.isEmpty() ? Optional.empty() : Optional.ofNullable(field.get().get(transport));
    } catch (IllegalAccessException e) {
      return Optional.empty();
    }
  }
}
