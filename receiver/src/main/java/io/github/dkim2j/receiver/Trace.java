package io.github.dkim2j.receiver;

import io.github.dkim2j.Verification;
import io.github.dkim2j.message.Dates;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.FieldWriter;
import io.github.dkim2j.receiver.policy.ResultsField;
import io.github.dkim2j.receiver.smtp.Peer;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Clock;
import java.util.List;

/** The fields in which a receiver speaks for itself. None of them names a recipient. */
record Trace(Domain hostname, Clock clock) {
  ResultsField results() {
    return new ResultsField(hostname);
  }

  List<Field> fields(Peer peer, Verification verification) {
    return List.of(results().of(verification), received(peer));
  }

  /** RFC 5321 section 4.4, without the {@code for} clause. */
  private Field received(Peer peer) {
    String literal = literal(peer.address().getAddress());
    return new FieldWriter("Received")
        .word("from " + Domain.parse(peer.greeting()).map(Domain::name).orElse(literal))
        .word("(" + literal + ")")
        .word("by " + hostname)
        .word("with " + peer.protocol() + ";")
        .word(Dates.format(clock.instant()))
        .toField();
  }

  private static String literal(InetAddress address) {
    String text = address.getHostAddress().replaceFirst("%.*", "");
    return (address instanceof Inet6Address ? "[IPv6:" : "[") + text + "]";
  }
}
