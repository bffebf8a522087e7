package io.github.dkim2j.dns;

import static java.util.Objects.requireNonNull;

import io.github.dkim2j.message.Text;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.Type;
import org.xbill.DNS.WireParseException;

/**
 * Asks servers in turn until one gives a definite answer. A silent server is asked again at growing
 * intervals, and a late answer to an earlier try still counts.
 */
final class Servers {
  private static final long FIRST_WAIT = TimeUnit.MILLISECONDS.toNanos(750);
  private static final int MAX_DOUBLINGS = 3;

  private record DnsResponse(
      InetSocketAddress server,
      boolean edns,
      @Nullable Message response,
      @Nullable Throwable error) {
    /**
     * RFC 6891 section 7. Old servers send that reply without the question, which dnsjava refuses.
     */
    boolean refusesEdns() {
      if (response == null) {
        return edns
            && Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .anyMatch(WireParseException.class::isInstance);
      }
      return edns && (response.getRcode() == Rcode.FORMERR || response.getRcode() == Rcode.NOTIMP);
    }
  }

  /** The server that answered last comes first, so that a dead one delays one query only. */
  private volatile List<InetSocketAddress> order;

  Servers(List<InetSocketAddress> servers) {
    order = servers.stream().distinct().toList();
  }

  Message ask(Name name, Deadline deadline) throws IOException {
    String shown = name.toString(true);
    List<InetSocketAddress> all = order;
    Deque<InetSocketAddress> hopeful = new ArrayDeque<>(all);
    BlockingQueue<DnsResponse> replies = new LinkedBlockingQueue<>();
    Set<InetSocketAddress> plain = new HashSet<>();
    String fault = "no server is configured";
    for (int tries = 0; !hopeful.isEmpty(); tries++) {
      long left = deadline.left(shown);
      InetSocketAddress server = hopeful.remove();
      hopeful.add(server);
      send(name, server, !plain.contains(server), left, replies);
      long wait = FIRST_WAIT << Math.min(tries / all.size(), MAX_DOUBLINGS);
      DnsResponse reply = poll(replies, Math.min(wait, left), shown);
      if (reply != null) {
        Message response = reply.response();
        if (response != null && isDefinite(response)) {
          order = Stream.concat(Stream.of(reply.server()), all.stream()).distinct().toList();
          return response;
        }
        fault = describe(reply);
        if (hopeful.remove(reply.server()) && reply.refusesEdns()) {
          plain.add(reply.server());
          hopeful.push(reply.server());
        }
      }
    }
    throw new IOException("DNS failed for " + shown + ": " + fault);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The queue gets the failures too.
  private static void send(
      Name name,
      InetSocketAddress server,
      boolean edns,
      long nanos,
      BlockingQueue<DnsResponse> replies) {
    SimpleResolver resolver = new SimpleResolver(server);
    if (!edns) {
      resolver.setEDNS(-1);
    }
    // Our own deadline comes first, so that a time-out is always reported as one.
    resolver.setTimeout(Duration.ofNanos(nanos).plusSeconds(1));
    // Not the common pool, which the application may have filled with callers that wait for us.
    resolver
        .sendAsync(Message.newQuery(Record.newRecord(name, Type.TXT, DClass.IN)), Runnable::run)
        .whenComplete(
            (response, error) -> replies.add(new DnsResponse(server, edns, response, error)));
  }

  private static @Nullable DnsResponse poll(
      BlockingQueue<DnsResponse> replies, long nanos, String name) throws InterruptedIOException {
    try {
      return replies.poll(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      throw Deadline.interrupted(name);
    }
  }

  private static boolean isDefinite(Message response) {
    return !response.getHeader().getFlag(Flags.TC)
        && (response.getRcode() == Rcode.NXDOMAIN
            || (response.getRcode() == Rcode.NOERROR && !isReferral(response)));
  }

  /** RFC 2308 section 2.2: a server that does not recurse says nothing about the name. */
  private static boolean isReferral(Message response) {
    return response.getSection(Section.ANSWER).isEmpty()
        && !response.getHeader().getFlag(Flags.AA)
        && !response.getHeader().getFlag(Flags.RA)
        && response.getSection(Section.AUTHORITY).stream()
            .noneMatch(record -> record.getType() == Type.SOA);
  }

  private static String describe(DnsResponse reply) {
    Message response = reply.response();
    if (response == null) {
      Throwable error = requireNonNull(reply.error());
      return Text.printable(Objects.requireNonNullElse(error.getCause(), error).toString());
    }
    if (response.getHeader().getFlag(Flags.TC)) {
      return "the answer was truncated even over TCP";
    }
    return response.getRcode() == Rcode.NOERROR
        ? "the server does not recurse"
        : Rcode.string(response.getRcode());
  }
}
