package io.github.dkim2j.cli.milter;

import io.github.dkim2j.cli.options.HostPort;
import io.github.dkim2j.cli.terminal.Failure;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.Optional;

/** The value of {@code --listen}. It takes the forms of Postfix's {@code smtpd_milters} too. */
final class MilterAddress {
  private MilterAddress() {}

  static SocketAddress parse(String text) {
    try {
      if (text.startsWith("/") || text.matches("(?s)unix:.+")) {
        return UnixDomainSocketAddress.of(text.replaceFirst("^unix:", ""));
      }
      String tcp = text.replaceFirst("^inet:", "");
      HostPort given = HostPort.parse(tcp.matches("\\d+") ? "127.0.0.1:" + tcp : tcp);
      if (given.port().isPresent()) {
        return given.resolve(0);
      }
    } catch (IllegalArgumentException malformed) {
      // One message serves every mistake.
    }
    throw Failure.usage(
        "--listen is HOST:PORT, PORT or unix:PATH, with a port of at most " + HostPort.MAX_PORT);
  }

  static boolean isExposed(SocketAddress address) {
    return address instanceof InetSocketAddress tcp && !tcp.getAddress().isLoopbackAddress();
  }

  static String show(SocketAddress address) {
    return address instanceof InetSocketAddress tcp
        ? new HostPort(tcp.getAddress().getHostAddress(), Optional.of(tcp.getPort())).toString()
        : "unix:" + address;
  }
}
