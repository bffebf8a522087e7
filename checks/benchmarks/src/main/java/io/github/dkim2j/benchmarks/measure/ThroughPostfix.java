package io.github.dkim2j.benchmarks.measure;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.benchmarks.workload.Fixtures;
import io.github.dkim2j.benchmarks.workload.Signatures;
import io.github.dkim2j.milter.Dkim2Milter;
import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.PostfixInstance;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Messages of 4 KiB from {@code smtp-source}, through a Postfix whose milter signs them with the
 * RSA key. Postfix queues each one, and then discards it. The milter is on a Unix socket, so that
 * TCP's delayed acknowledgements hold neither side up.
 *
 * @param ours how dkim2j's JVM is set up, or empty for OpenDKIM
 */
public record ThroughPostfix(Optional<Corretto> ours) implements Measurement {
  private static final Path SOURCE = Path.of("/usr/sbin/smtp-source");
  private static final Path OPENDKIM = Path.of("/usr/sbin/opendkim");
  private static final Path MESSAGE = Fixtures.FOLDER.resolve("4KiB.unix");
  private static final String KEPT = "kept@receiver.test";
  private static final int BATCH = 300;
  private static final int SESSIONS = 8;
  private static final long WARM_UP_NANOS = TimeUnit.SECONDS.toNanos(12);

  /**
   * Runs our milter with the advised pair of keys, and a line of output for each message as the
   * command has.
   */
  public static void main(String[] arguments) throws IOException {
    Dkim2Milter.signing(Signatures.ADVISED.settings())
        .listen(UnixDomainSocketAddress.of(arguments[0]))
        .log(System.out::println)
        .start();
  }

  @Override
  public Sampler start() throws Exception {
    if (!PostfixInstance.canStart()
        || !Files.isExecutable(SOURCE)
        || !Files.isExecutable(OPENDKIM)) {
      throw new UnavailableException(
          "the milter rows need the packages postfix and opendkim, and root");
    }
    if (ours.equals(Optional.of(Corretto.PRESENT)) && !Corretto.works()) {
      throw new UnavailableException("Corretto's native code does not load here");
    }
    Files.writeString(
        MESSAGE, Files.readString(Fixtures.SMALL, ISO_8859_1).replace("\r", ""), ISO_8859_1);
    Run run = new Run(this);
    long start = System.nanoTime();
    do {
      run.sample();
    } while (ours.isPresent() && System.nanoTime() - start < WARM_UP_NANOS);
    return run;
  }

  private List<String> milter(Path socket) throws IOException {
    if (ours.isPresent()) {
      return Programs.command(
          List.of("-Xmx256m"), ours.get(), ThroughPostfix.class, socket.toString());
    }
    Path settings = Fixtures.FOLDER.resolve("opendkim.conf");
    Files.write(
        settings,
        List.of(
            "Mode s",
            "Canonicalization relaxed/relaxed",
            "RequireSafeKeys no",
            "Domain " + Fixtures.DOMAIN,
            "Selector " + TestKey.RSA.selector(),
            "KeyFile " + Fixtures.pem(TestKey.RSA),
            "Socket local:" + socket));
    return List.of(OPENDKIM.toString(), "-f", "-x", settings.toString());
  }

  private static final class Run implements Sampler {
    private final TestServer mailbox = new TestServer();
    private final int port = PostfixInstance.freePorts(1).get(0);
    private final Path socket = Files.createTempDirectory("milter").resolve("socket");
    private final boolean dkim2;
    private final Process milter;
    private final PostfixInstance postfix;
    private final Thread cleanUp = new Thread(this::stop);

    Run(ThroughPostfix side) throws IOException, InterruptedException {
      dkim2 = side.ours().isPresent();
      postfix =
          new PostfixInstance(
              mailbox.port(),
              "smtpd_milters = unix:"
                  + socket
                  + "\ndefault_transport = discard\ntransport_maps = inline:{"
                  + KEPT
                  + "=smtp:[127.0.0.1]:"
                  + mailbox.port()
                  + "}\n",
              "discard unix - - n - - discard\n127.0.0.1:" + port + " inet n - n - - smtpd\n");
      milter =
          new ProcessBuilder(side.milter(socket))
              .redirectErrorStream(true)
              .redirectOutput(
                  Fixtures.OUTPUT
                      .resolve(
                          "milter-" + side.ours().map(Corretto::name).orElse("OpenDKIM") + ".log")
                      .toFile())
              .start();
      Runtime.getRuntime().addShutdownHook(cleanUp);
      postfix.await("the milter", this::milterListens);
      for (Path path : List.of(socket, socket.getParent())) {
        Files.setOwner(
            path,
            path.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postfix"));
      }
    }

    private boolean milterListens() throws IOException {
      if (!milter.isAlive()) {
        throw new IOException("the milter has ended: see its log in " + Fixtures.OUTPUT);
      }
      return Files.exists(socket);
    }

    @Override
    public double sample() throws IOException, InterruptedException {
      long start = System.nanoTime();
      send(BATCH, Fixtures.TO);
      return (double) (System.nanoTime() - start) / BATCH;
    }

    /** Each session keeps its connection. Any refusal fails the program. */
    private void send(int count, String recipient) throws IOException, InterruptedException {
      Jvm.run(
          List.of(
              SOURCE.toString(),
              "-d",
              "-s",
              "" + Math.min(count, SESSIONS),
              "-m",
              "" + count,
              "-F",
              MESSAGE.toString(),
              "-M",
              "client.test",
              "-f",
              Fixtures.FROM,
              "-t",
              recipient,
              "127.0.0.1:" + port));
      postfix.awaitEmptyQueue();
    }

    @Override
    public void finish() throws IOException, InterruptedException {
      send(1, KEPT);
      Received copy = mailbox.received().get(0);
      Runtime.getRuntime().removeShutdownHook(cleanUp);
      stop();
      String results =
          Dkim2Verifier.builder()
              .dns((name, timeout) -> TestKey.txt(name))
              .build()
              .verify(copy.stream(), Envelope.of(copy.mailFrom(), copy.recipients()))
              .authenticationResults("x");
      if (!results.contains("dkim=pass") || results.contains("dkim2=pass") != dkim2) {
        throw new IllegalStateException("the milter did not sign as it should: " + results);
      }
    }

    private void stop() {
      milter.destroyForcibly();
      try (mailbox) {
        postfix.close();
        Files.deleteIfExists(socket);
        Files.delete(socket.getParent());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
