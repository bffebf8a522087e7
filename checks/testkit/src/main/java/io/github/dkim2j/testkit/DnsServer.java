package io.github.dkim2j.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A DNS server on loopback, over UDP and TCP, that can be told to misbehave. It writes the wire
 * format itself, so it shares no code with the client under test.
 */
public final class DnsServer implements AutoCloseable {
  /** How the server treats queries. */
  public enum Mode {
    /** Answers as a resolver does, with the whole CNAME chain. */
    NORMAL,
    /** Leaves each CNAME for the client to follow. */
    ONE_STEP,
    /** Answers with nothing, as a server that does not recurse. */
    REFERRAL,
    /** Answers FORMERR to a query with EDNS. */
    NO_EDNS,
    /** The same, with the header alone. */
    NO_EDNS_TERSE,
    FORMERR,
    SERVFAIL,
    SILENT
  }

  private static final int CNAME = 5;
  private static final int SOA = 6;
  private static final int TXT = 16;
  private static final int HEADER = 12;
  private static final int MAX_UDP = 512;

  private final Map<String, List<String>> texts = new ConcurrentHashMap<>();
  private final Map<String, String> aliases = new ConcurrentHashMap<>();
  private final List<String> queries = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final ServerSocket tcp;
  private final DatagramSocket udp;
  private volatile Mode mode = Mode.NORMAL;
  private volatile Duration delay = Duration.ZERO;
  private volatile int ttl = 60;

  private DnsServer(ServerSocket tcp, DatagramSocket udp) {
    this.tcp = tcp;
    this.udp = udp;
    inBackground(this::serveUdp);
    inBackground(this::serveTcp);
  }

  /** Starts a server with no records, on a free port. */
  public static DnsServer start() throws IOException {
    for (int attempt = 0; ; attempt++) {
      ServerSocket tcp = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
      try {
        return new DnsServer(tcp, new DatagramSocket(tcp.getLocalSocketAddress()));
      } catch (BindException takenForUdp) {
        tcp.close();
        if (attempt == 10) {
          throw takenForUdp;
        }
      }
    }
  }

  public InetSocketAddress address() {
    return (InetSocketAddress) tcp.getLocalSocketAddress();
  }

  /** Sets the TXT records at a name. Each is served in strings of 255 octets. */
  public void txt(String name, String... records) {
    texts.put(name, List.of(records));
  }

  public void cname(String name, String target) {
    aliases.put(name, target);
  }

  /** Sets the TTL of all answers, negative ones included. */
  public void ttl(int seconds) {
    ttl = seconds;
  }

  public void mode(Mode mode) {
    this.mode = mode;
  }

  public void delay(Duration delay) {
    this.delay = delay;
  }

  /** Returns the queries so far, each as {@code "udp NAME"} or {@code "tcp NAME"}. */
  public List<String> queries() {
    return List.copyOf(queries);
  }

  @Override
  public void close() throws IOException {
    udp.close();
    tcp.close();
    threads.shutdownNow();
  }

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private void inBackground(Work work) {
    threads.execute(
        () -> {
          try {
            work.run();
          } catch (IOException | InterruptedException closed) {
            // The server or the client has gone.
          }
        });
  }

  private void serveUdp() throws IOException {
    while (true) {
      DatagramPacket query = new DatagramPacket(new byte[MAX_UDP], MAX_UDP);
      udp.receive(query);
      inBackground(
          () -> {
            byte[] response = respond(query.getData(), true);
            if (response.length > 0) {
              udp.send(new DatagramPacket(response, response.length, query.getSocketAddress()));
            }
          });
    }
  }

  private void serveTcp() throws IOException {
    while (true) {
      Socket socket = tcp.accept();
      inBackground(() -> converse(socket));
    }
  }

  private void converse(Socket socket) throws IOException, InterruptedException {
    try (socket) {
      DataInputStream in = new DataInputStream(socket.getInputStream());
      byte[] response = respond(in.readNBytes(in.readUnsignedShort()), false);
      socket
          .getOutputStream()
          .write(
              ByteBuffer.allocate(2 + response.length)
                  .putShort((short) response.length)
                  .put(response)
                  .array());
    }
  }

  private byte[] respond(byte[] query, boolean overUdp) throws InterruptedException {
    StringJoiner name = new StringJoiner(".");
    int at = HEADER;
    for (; query[at] != 0; at += 1 + query[at]) {
      name.add(new String(query, at + 1, query[at], ISO_8859_1).toLowerCase(Locale.ROOT));
    }
    Mode now = mode;
    queries.add((overUdp ? "udp " : "tcp ") + name);
    Thread.sleep(delay.toMillis());
    int questionEnd = at + 5;
    ByteBuffer out = ByteBuffer.allocate(0xFFFF).put(query, 0, questionEnd);
    out.putShort(2, (short) (now == Mode.REFERRAL ? 0x8100 : 0x8180))
        .putShort(6, (short) 0)
        .putInt(8, 0);
    boolean edns = query[HEADER - 1] != 0;
    if (now == Mode.NO_EDNS_TERSE && edns) {
      out.put(3, (byte) 0x81).putShort(4, (short) 0).position(HEADER);
    } else if (now == Mode.FORMERR || (now == Mode.NO_EDNS && edns)) {
      out.put(3, (byte) 0x81);
    } else if (now == Mode.SERVFAIL) {
      out.put(3, (byte) 0x82);
    } else if (now != Mode.REFERRAL) {
      answer(name.toString(), now, out);
    }
    if (overUdp && out.position() > MAX_UDP) {
      out.put(2, (byte) 0x83).putInt(6, 0).position(questionEnd);
    }
    return Arrays.copyOf(out.array(), now == Mode.SILENT ? 0 : out.position());
  }

  private void answer(String asked, Mode now, ByteBuffer out) {
    String name = asked;
    Set<String> seen = new HashSet<>();
    for (String target = aliases.get(name); target != null; target = aliases.get(name)) {
      if (!seen.add(name)) {
        return;
      }
      add(out, name, CNAME, wire(target));
      if (now == Mode.ONE_STEP) {
        return;
      }
      name = target;
    }
    List<String> records = texts.getOrDefault(name, List.of());
    for (String record : records) {
      add(out, name, TXT, strings(record));
    }
    if (records.isEmpty()) {
      out.put(3, (byte) (texts.containsKey(name) ? 0x80 : 0x83));
      add(out, "", SOA, ByteBuffer.allocate(22).putInt(18, ttl).array());
    }
  }

  private void add(ByteBuffer out, String name, int type, byte[] data) {
    int count = type == SOA ? 8 : 6;
    out.putShort(count, (short) (out.getShort(count) + 1));
    out.put(wire(name))
        .putShort((short) type)
        .putShort((short) 1)
        .putInt(ttl)
        .putShort((short) data.length)
        .put(data);
  }

  private static byte[] wire(String name) {
    return (counted(name, "[^.]+") + '\0').getBytes(ISO_8859_1);
  }

  private static byte[] strings(String text) {
    return (text.isEmpty() ? "\0" : counted(text, "(?s).{1,255}")).getBytes(ISO_8859_1);
  }

  /** Puts a length octet before each piece. */
  private static String counted(String text, String piece) {
    return Pattern.compile(piece)
        .matcher(text)
        .results()
        .map(match -> (char) match.group().length() + match.group())
        .collect(Collectors.joining());
  }
}
