package io.github.dkim2j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.cli.check.CheckCommand;
import io.github.dkim2j.cli.keygen.KeygenCommand;
import io.github.dkim2j.cli.milter.MilterCommand;
import io.github.dkim2j.cli.options.HostPort;
import io.github.dkim2j.cli.receive.ReceiveCommand;
import io.github.dkim2j.cli.send.SendCommand;
import io.github.dkim2j.cli.send.SignCommand;
import io.github.dkim2j.cli.terminal.Exit;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.cli.verify.VerifyCommand;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. It parses the command line, and turns every failure into one line. */
@Command(
    name = "dkim2j",
    description = "Signs, sends and verifies mail with DKIM2.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {"", "Start with: dkim2j keygen example.com", "More on each: dkim2j COMMAND --help"})
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      order = 99,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] arguments) {
    Terminal terminal = Terminal.system();
    LogLines.install(terminal);
    System.exit(run(terminal, arguments));
  }

  /** Runs one command, and returns its exit code. */
  public static int run(Terminal terminal, String... arguments) {
    try {
      refuseUndecoded(arguments);
      int exit = commandLine(terminal).execute(withHelpAsOption(arguments));
      // The exit code stays: it says what became of the mail.
      if (exit == Exit.OK && terminal.out().checkError()) {
        terminal.warn("the command succeeded, but its output could not be written");
      }
      return exit;
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      return failed(terminal, e);
    }
  }

  /**
   * Outside a UTF-8 locale the JVM replaces what it cannot decode, which would alter an address.
   */
  private static void refuseUndecoded(String[] arguments) {
    if (Stream.of(arguments).anyMatch(argument -> argument.indexOf('\uFFFD') >= 0)) {
      throw Failure.usage(
          "an argument has characters that this locale cannot decode: set LC_ALL=C.UTF-8");
    }
  }

  private static String[] withHelpAsOption(String[] arguments) {
    return arguments.length > 0 && arguments[0].equals("help")
        ? Stream.concat(Stream.of(arguments).skip(1), Stream.of("--help")).toArray(String[]::new)
        : arguments;
  }

  private static CommandLine commandLine(Terminal terminal) {
    CommandLine line =
        new CommandLine(new Main())
            .addSubcommand(new KeygenCommand(terminal))
            .addSubcommand(new CheckCommand(terminal))
            .addSubcommand(new SignCommand(terminal))
            .addSubcommand(new SendCommand(terminal))
            .addSubcommand(new VerifyCommand(terminal))
            .addSubcommand(new ReceiveCommand(terminal))
            .addSubcommand(new MilterCommand(terminal))
            .addSubcommand(new CompletionCommand(terminal));
    String release =
        Objects.toString(Main.class.getPackage().getImplementationVersion(), "unpackaged");
    line.getCommandSpec().version("dkim2j " + release);
    line.getSubcommands()
        .values()
        .forEach(
            command ->
                command
                    .getCommandSpec()
                    .usageMessage()
                    .sortOptions(false)
                    .abbreviateSynopsis(true));
    return line.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(24)
        .registerConverter(Domain.class, explaining(Domain::of))
        .registerConverter(HostPort.class, explaining(HostPort::parse))
        .setOut(new PrintWriter(terminal.out(), true, UTF_8))
        .setExecutionStrategy(Main::execute)
        .setParameterExceptionHandler((e, arguments) -> misused(terminal, e))
        .setExecutionExceptionHandler((e, command, parsed) -> failed(terminal, e));
  }

  private static int execute(CommandLine.ParseResult parsed) {
    if (parsed.originalArgs().isEmpty()) {
      CommandLine line = parsed.commandSpec().commandLine();
      line.usage(line.getOut());
      return Exit.USAGE;
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static <T> ITypeConverter<T> explaining(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    };
  }

  private static int misused(Terminal terminal, ParameterException e) {
    String problem = String.valueOf(e.getMessage()).replaceFirst("^Error: ", "");
    if (e instanceof UnmatchedArgumentException unmatched && !unmatched.getUnmatched().isEmpty()) {
      problem = unknown(unmatched);
    }
    terminal.error(
        problem + " (see " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help)");
    return Exit.USAGE;
  }

  /** Names the first stray word alone: what follows an unknown option could be a password. */
  private static String unknown(UnmatchedArgumentException e) {
    String word = e.getUnmatched().get(0).replaceFirst("(?s)=.*", "");
    if (word.startsWith("-")) {
      return "unknown option " + Text.quote(word);
    }
    boolean top = e.getCommandLine().getParent() == null;
    return (top ? "unknown command " : "unexpected argument ") + Text.quote(word);
  }

  private static int failed(Terminal terminal, Throwable e) {
    if (e instanceof Failure failure) {
      terminal.error(String.valueOf(e.getMessage()));
      return failure.exit();
    }
    if (e instanceof Dkim2Exception || e instanceof IOException) {
      terminal.error(Failure.explain(e));
      return Exit.FAILED;
    }
    terminal.error("internal error: " + e);
    return Exit.INTERNAL;
  }
}
