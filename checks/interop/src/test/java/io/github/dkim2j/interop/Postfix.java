package io.github.dkim2j.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.Outside;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A private Postfix for one test class, with its own settings and queue. It listens on loopback and
 * relays everything to a {@link TestServer}. Postfix starts only as root.
 */
final class Postfix implements BeforeAllCallback, AfterAllCallback {
  static final int RECIPIENT_LIMIT = 10;
  static final int SIZE_LIMIT = 100_000;

  /**
   * One of its listeners.
   *
   * @param limited whether {@link #RECIPIENT_LIMIT} and {@link #SIZE_LIMIT} apply
   */
  private record Listener(boolean pipelining, boolean limited) {
    String service(int port) {
      return "127.0.0.1:"
          + port
          + " inet n - n - - smtpd"
          + (pipelining ? "" : " -o smtpd_discard_ehlo_keywords=pipelining,silent-discard")
          + (limited ? " -o smtpd_recipient_limit=" + RECIPIENT_LIMIT : "")
          + (limited ? " -o message_size_limit=" + SIZE_LIMIT : "")
          + "\n";
    }
  }

  private static final Path PROGRAM = Path.of("/usr/sbin/postfix");
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Map<Listener, Integer> ports = new HashMap<>();
  private final List<Integer> ratedPorts = new ArrayList<>();
  private TestServer nextHop;
  private Path folder;
  private int logRead;

  @Override
  public void beforeAll(ExtensionContext context) throws IOException {
    Outside.require(Files.isExecutable(PROGRAM), "postfix");
    Outside.require("root".equals(System.getProperty("user.name")), "root, for Postfix,");
    nextHop = new TestServer();
    folder = Files.createTempDirectory("postfix");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Files.createDirectory(folder.resolve("queue"));
    Files.createDirectory(folder.resolve("etc"));
    String settings = "test_folder = " + folder + "\ntest_next_hop = " + nextHop.port() + "\n";
    install("main.cf", settings);
    install("master.cf", listeners());
    install("recipients", "");
    control("start");
  }

  private void install(String name, String extra) throws IOException {
    Path template = Outside.root().resolve("checks/interop/peers/postfix").resolve(name);
    Path file = folder.resolve("etc").resolve(name);
    Files.writeString(file, Files.readString(template) + extra);
    // Postfix waits for a file that is only seconds old to settle.
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().minusSeconds(60)));
  }

  private String listeners() throws IOException {
    StringBuilder services = new StringBuilder();
    List<ServerSocket> reserved = new ArrayList<>();
    for (boolean pipelining : List.of(true, false)) {
      for (boolean limited : List.of(true, false)) {
        ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        reserved.add(free);
        Listener listener = new Listener(pipelining, limited);
        ports.put(listener, free.getLocalPort());
        services.append(listener.service(free.getLocalPort()));
      }
    }
    for (int i = 0; i < 2; i++) {
      ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
      reserved.add(free);
      ratedPorts.add(free.getLocalPort());
      services
          .append(new Listener(true, false).service(free.getLocalPort()).strip())
          .append(
              " -o smtpd_client_recipient_rate_limit=50 -o smtpd_client_event_limit_exceptions=\n");
    }
    for (ServerSocket socket : reserved) {
      socket.close();
    }
    return services.toString();
  }

  private void control(String command) throws IOException {
    try {
      Jvm.run(List.of(PROGRAM.toString(), "-c", folder.resolve("etc").toString(), command));
    } catch (AssertionError e) {
      throw new AssertionError("postfix " + command + " failed:\n" + log(), e);
    }
  }

  @Override
  public void afterAll(ExtensionContext context) throws IOException {
    if (folder == null) {
      return;
    }
    nextHop.close();
    control("stop");
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  int port(boolean pipelining) {
    return ports.get(new Listener(pipelining, false));
  }

  /** Returns one of two ports that each have an allowance of 50 recipients in 20 seconds. */
  int ratedPort(int index) {
    return ratedPorts.get(index);
  }

  int limitedPort(boolean pipelining) {
    return ports.get(new Listener(pipelining, true));
  }

  TestServer nextHop() {
    return nextHop;
  }

  /** Sets whether the next hop offers 8BITMIME, and SMTPUTF8, from which Postfix would infer it. */
  void nextHopHas8BitMime(boolean offered) {
    nextHop.offering(offered ? new String[] {"8BITMIME", "SMTPUTF8"} : new String[] {"DSN"});
  }

  /** Waits until the queue is empty, and returns what the next hop got since the last call. */
  List<Received> relayed() throws IOException, InterruptedException {
    await("an empty queue", this::queueIsEmpty);
    List<Received> relayed = nextHop.received();
    nextHop.reset();
    return relayed;
  }

  /**
   * Looks in the order in which mail moves, so that none slips past. It looks twice, because a
   * bounce can enter behind the first look, just before its cause leaves.
   */
  private boolean queueIsEmpty() throws IOException {
    for (String queue : List.of("incoming", "active", "incoming", "active", "deferred")) {
      try (Stream<Path> files = Files.list(folder.resolve("queue").resolve(queue))) {
        if (files.findAny().isPresent()) {
          return false;
        }
      }
    }
    return true;
  }

  /** Waits until every session is logged, and returns what was logged since the last call. */
  String takeLog() throws IOException, InterruptedException {
    await("the end of each session", this::sessionsAreLogged);
    String fresh = log().substring(logRead);
    logRead += fresh.length();
    return fresh;
  }

  private boolean sessionsAreLogged() throws IOException {
    List<String> lines = log().substring(logRead).lines().toList();
    long ended = lines.stream().filter(line -> line.contains(": disconnect from ")).count();
    return ended > 0 && ended == lines.stream().filter(l -> l.contains(": connect from ")).count();
  }

  private String log() throws IOException {
    try {
      return Files.readString(folder.resolve("log"), ISO_8859_1);
    } catch (NoSuchFileException e) {
      return "";
    }
  }

  private interface Condition {
    boolean holds() throws IOException;
  }

  private void await(String what, Condition condition) throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (!condition.holds()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        String log = log();
        throw new AssertionError(
            "no sign of " + what + ":\n" + log.substring(Math.max(0, log.length() - 4000)));
      }
      Thread.sleep(2);
    }
  }
}
