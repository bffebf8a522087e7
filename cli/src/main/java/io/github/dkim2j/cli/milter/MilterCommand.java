package io.github.dkim2j.cli.milter;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.cli.options.ConfigOption;
import io.github.dkim2j.cli.options.VerifierOptions;
import io.github.dkim2j.cli.terminal.Exit;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.milter.Dkim2Milter;
import io.github.dkim2j.receiver.Dkim2Receiver;
import io.github.dkim2j.receiver.ReplayGuard;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the milter until it is told to stop. */
@Command(
    name = "milter",
    header = "Sign or verify mail inside Postfix.",
    description = {
      "Each message gets one line of output. On Ctrl-C or SIGTERM it finishes the messages in hand.",
      ""
    },
    footer = {"", "Exit: 1 it cannot listen, 2 bad usage, 143 after SIGTERM."})
public final class MilterCommand implements Callable<Integer> {
  enum MilterJob {
    SIGN,
    VERIFY
  }

  private final Terminal terminal;

  @Option(names = "--mode", required = true, paramLabel = "MODE", description = "sign or verify.")
  MilterJob job = MilterJob.VERIFY;

  @Option(
      names = "--listen",
      required = true,
      paramLabel = "ADDRESS",
      description =
          "HOST:PORT, a PORT on 127.0.0.1, or unix:PATH. With port 0, a free one is taken.")
  String listen = "";

  @Mixin ConfigOption config = new ConfigOption();

  @Option(
      names = "--network",
      paramLabel = "CIDR",
      split = ",",
      description =
          "sign: for SMTP clients in this network, instead of those on loopback. Repeatable. Logins and the sendmail command always count.")
  List<String> networks = new ArrayList<>();

  @Option(
      names = "--restart-if-broken",
      description = "sign: drop a DKIM2 chain that cannot be extended, and sign as the author.")
  boolean restartIfBroken;

  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      description =
          "verify: monitor, the default, takes all mail; enforce refuses what fails; require also refuses unsigned mail.")
  Dkim2Receiver.@Nullable Mode policy;

  @Option(
      names = "--hostname",
      paramLabel = "NAME",
      description = "verify: the name in Authentication-Results. Default: the MTA's.")
  @Nullable Domain hostname;

  @Option(
      names = "--refuse-replays",
      paramLabel = "N",
      description =
          "verify: refuse a forwarded message after N more copies than were signed for. Default: only log them.")
  @Nullable Integer replayTolerance;

  @Mixin VerifierOptions verifier = new VerifierOptions();

  @Option(names = "--max-connections", paramLabel = "N", description = "Default: 500.")
  @Nullable Integer maxConnections;

  public MilterCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    SocketAddress address = MilterAddress.parse(listen);
    if (MilterAddress.isExposed(address)) {
      terminal.warn(
          "whoever can reach "
              + MilterAddress.show(address)
              + " is trusted as the MTA: keep others out with a firewall");
    }
    try (Dkim2Milter milter = builder().listen(address).log(terminal::print).start()) {
      Runtime.getRuntime().addShutdownHook(new Thread(milter::close));
      terminal.print(
          "dkim2j milter: listening on "
              + MilterAddress.show(milter.address())
              + " to "
              + Json.word(job));
      new CountDownLatch(1).await();
    } catch (IOException e) {
      throw Failure.of(
          "cannot listen on " + MilterAddress.show(address) + ": " + Failure.explain(e));
    } catch (InterruptedException stop) {
      // Being interrupted is one more way to be stopped.
    }
    return Exit.OK;
  }

  private Dkim2Milter.Builder builder() {
    try {
      Dkim2Milter.Builder builder = job == MilterJob.SIGN ? signing() : verifying();
      return maxConnections == null ? builder : builder.maxConnections(maxConnections);
    } catch (IllegalArgumentException | Dkim2Exception e) {
      throw Failure.usage(Failure.explain(e));
    }
  }

  private Dkim2Milter.Builder signing() {
    if (policy != null || hostname != null || replayTolerance != null) {
      throw Failure.usage("--policy, --hostname and --refuse-replays are for --mode verify");
    }
    Dkim2Milter.Builder builder =
        config
            .file()
            .map(Dkim2Milter::signing)
            .orElseGet(this::signingWithoutFile)
            .verifier(verifier.builder().classicDkim(false).build());
    if (!networks.isEmpty()) {
      builder.networks(networks.toArray(String[]::new));
    }
    return restartIfBroken ? builder.restartIfBroken() : builder;
  }

  private Dkim2Milter.Builder signingWithoutFile() {
    // This explains a missing key in the command line's terms.
    config.load();
    return Dkim2Milter.signing(new Properties());
  }

  private Dkim2Milter.Builder verifying() {
    if (!networks.isEmpty() || restartIfBroken) {
      throw Failure.usage("--network and --restart-if-broken are for --mode sign");
    }
    ReplayGuard guard = ReplayGuard.inMemory();
    Dkim2Milter.Builder builder =
        Dkim2Milter.verifying(policy == null ? Dkim2Receiver.Mode.MONITOR : policy)
            .verifier(verifier.builder().build())
            .replayGuard(replayTolerance == null ? guard : guard.refusingAfter(replayTolerance));
    return hostname == null ? builder : builder.hostname(hostname.name());
  }
}
