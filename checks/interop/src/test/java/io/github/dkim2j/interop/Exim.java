package io.github.dkim2j.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Outside;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A private Exim for one test class. It listens on loopback and relays to a {@link TestServer}. It
 * has no queue runner, so a message that it holds back never arrives.
 */
final class Exim implements BeforeAllCallback, AfterAllCallback {
  /** Debian's package conflicts with Postfix, so .ci/run unpacks it here. */
  private static final Path PROGRAM = Path.of("/opt/dkim2j-exim/usr/sbin/exim4");

  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final String settings;
  private TestServer nextHop;
  private Path folder;
  private Process daemon;
  private int port;
  private int logRead;

  Exim(String settings) {
    this.settings = settings;
  }

  @Override
  public void beforeAll(ExtensionContext context) throws IOException, InterruptedException {
    Outside.require(Files.isExecutable(PROGRAM), PROGRAM.toString());
    Outside.require("root".equals(System.getProperty("user.name")), "root, for Exim,");
    nextHop = new TestServer();
    folder = Files.createTempDirectory("exim");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Files.setOwner(
        Files.createDirectory(folder.resolve("spool")),
        folder
            .getFileSystem()
            .getUserPrincipalLookupService()
            .lookupPrincipalByName("Debian-exim"));
    Path configuration = folder.resolve("exim.conf");
    Files.writeString(
        configuration,
        String.join(
            "\n",
            "FOLDER = " + folder,
            "NEXT_HOP = " + nextHop.port(),
            "exim_path = " + PROGRAM,
            settings,
            Files.readString(Outside.root().resolve("checks/interop/peers/exim.conf"))));
    Files.setPosixFilePermissions(configuration, PosixFilePermissions.fromString("rw-r--r--"));
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    daemon =
        new ProcessBuilder(
                PROGRAM.toString(),
                "-C",
                configuration.toString(),
                "-bdf",
                "-oX",
                "127.0.0.1." + port)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("output").toFile())
            .start();
    await("daemon started", 1);
  }

  @Override
  public void afterAll(ExtensionContext context) throws IOException, InterruptedException {
    if (daemon == null) {
      return;
    }
    List<ProcessHandle> children = daemon.descendants().toList();
    daemon.destroyForcibly().waitFor();
    children.forEach(ProcessHandle::destroyForcibly);
    nextHop.close();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Collections.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    }
  }

  int port() {
    return port;
  }

  /**
   * What Exim did with some messages.
   *
   * @param recipients one entry for each delivery
   * @param copies those that were not for a bulk address
   */
  record Relayed(List<String> recipients, List<Received> copies, String log) {}

  /**
   * Waits until all that Exim has accepted is delivered, and returns what is new since last time.
   */
  Relayed relayed() throws IOException, InterruptedException {
    // Exim logs a message before it confirms it.
    String log = log();
    assertThat(log).doesNotContain("no immediate delivery");
    log = await(" Completed", log.lines().filter(line -> line.contains(" <= ")).count());
    logRead += log.length();
    List<Received> copies = nextHop.received();
    nextHop.reset();
    List<String> recipients = new ArrayList<>(Copies.recipients(copies));
    log.lines()
        .filter(line -> line.contains("=> :blackhole: <"))
        .forEach(
            line -> recipients.add(line.substring(line.indexOf('<') + 1, line.indexOf("> R="))));
    return new Relayed(recipients, copies, log);
  }

  private String await(String text, long lines) throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (true) {
      String log = log();
      if (log.lines().filter(line -> line.contains(text)).count() >= lines) {
        return log;
      }
      if (!daemon.isAlive() || System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new AssertionError(
            "no sign of \""
                + text
                + "\":\n"
                + Files.readString(folder.resolve("output"))
                + log.substring(Math.max(0, log.length() - 4000)));
      }
      Thread.sleep(20);
    }
  }

  private String log() throws IOException {
    Path file = folder.resolve("spool/mainlog");
    return Files.exists(file) ? Files.readString(file, ISO_8859_1).substring(logRead) : "";
  }
}
