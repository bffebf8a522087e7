package io.github.dkim2j.milter.protocol;

import java.net.InetAddress;
import java.net.ProtocolException;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Who is handing the MTA a message.
 *
 * @param local whether it came by the {@code sendmail} command, or from the MTA itself
 * @param loggedIn whether it has passed SMTP AUTH
 */
public record MtaClient(Optional<InetAddress> address, boolean local, boolean loggedIn) {
  static final MtaClient UNKNOWN = new MtaClient(Optional.empty(), false, false);

  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern IPV4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
  private static final Pattern IPV6 =
      Pattern.compile("(?i:IPv6:)?(\\p{XDigit}{0,4}:[\\p{XDigit}:.]{1,45})(%[\\w.-]+)?");

  /** Reads the command that announces a connection. The host name proves nothing. */
  static MtaClient from(Packet connect) throws ProtocolException {
    connect.string();
    int family = connect.number(1);
    if (family != '4' && family != '6') {
      return new MtaClient(Optional.empty(), family == 'L', false);
    }
    int port = connect.number(2);
    Optional<InetAddress> address = literal(connect.string());
    // Postfix announces mail that did not come by SMTP as from port 0 of the loopback address.
    boolean local = port == 0 && address.filter(InetAddress::isLoopbackAddress).isPresent();
    return new MtaClient(address, local, false);
  }

  /** Reads an IP address, and never asks DNS. */
  public static Optional<InetAddress> literal(String text) {
    Matcher six = IPV6.matcher(text);
    try {
      if (six.matches()) {
        return Optional.of(InetAddress.getByName("[" + six.group(1) + "]"));
      }
      return IPV4.matcher(text).matches()
          ? Optional.of(InetAddress.getByName(text))
          : Optional.empty();
    } catch (UnknownHostException malformed) {
      return Optional.empty();
    }
  }

  MtaClient withLogin(String name) {
    return new MtaClient(address, local, !name.isEmpty());
  }
}
