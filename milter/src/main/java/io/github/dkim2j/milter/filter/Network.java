package io.github.dkim2j.milter.filter;

import io.github.dkim2j.message.Text;
import io.github.dkim2j.milter.protocol.MtaClient;
import java.net.InetAddress;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A block of IP addresses. */
public record Network(InetAddress base, int prefix) {
  private static final Pattern FORM = Pattern.compile("\\[?([^\\[\\]/]+)]?(?:/(\\d{1,3}))?");

  /** Reads an address or a CIDR block. IPv6 may be in brackets, as in Postfix's mynetworks. */
  public static Network of(String text) {
    Matcher form = FORM.matcher(text.strip());
    Optional<InetAddress> base =
        form.matches() ? MtaClient.literal(form.group(1)) : Optional.empty();
    if (base.isPresent()) {
      int bits = Byte.SIZE * base.get().getAddress().length;
      int prefix = form.group(2) == null ? bits : Integer.parseInt(form.group(2));
      if (prefix <= bits) {
        return new Network(base.get(), prefix);
      }
    }
    throw new IllegalArgumentException(
        Text.quote(text) + " is not an IP address, or a network such as 192.0.2.0/24");
  }

  public boolean contains(InetAddress address) {
    byte[] ours = base.getAddress();
    byte[] theirs = address.getAddress();
    return ours.length == theirs.length
        && IntStream.range(0, prefix)
            .allMatch(bit -> ((ours[bit / 8] ^ theirs[bit / 8]) & (0x80 >> (bit % 8))) == 0);
  }
}
