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

  /**
   * Returns the transport's buffered stream to the server. It also turns Nagle's algorithm off,
   * which would hold back the end of each copy until the server's delayed ACK.
   */
  public static Optional<OutputStream> output(SMTPTransport transport) {
    if (SOCKET.isEmpty() || OUTPUT.isEmpty()) {
      return Optional.empty();
    }
    try {
      if (SOCKET.get().get(transport) instanceof Socket socket) {
        sendAtOnce(socket);
      }
      return OUTPUT.get().get(transport) instanceof OutputStream out
          ? Optional.of(out)
          : Optional.empty();
    } catch (IllegalAccessException e) {
      return Optional.empty();
    }
  }

  private static void sendAtOnce(Socket socket) {
    try {
      socket.setTcpNoDelay(true);
    } catch (SocketException | UnsupportedOperationException ignored) {
      // It is only faster. If the socket is broken, the next write says so.
    }
  }
}
