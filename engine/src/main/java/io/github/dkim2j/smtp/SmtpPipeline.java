package io.github.dkim2j.smtp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.Text;
import io.github.dkim2j.send.Transaction;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Pairs commands with replies: in groups where the server allows (RFC 2920), else one by one. */
final class SmtpPipeline {
  /**
   * The most octets of commands that await replies. This much always fits the TCP window, so
   * neither side can block while the other is writing (RFC 2920 section 3.1).
   */
  private static final int WINDOW = 4096;

  private static final int GO_AHEAD = 354;

  /** A command that has been given, and perhaps answered. */
  static final class Turn {
    private final String command;
    private @Nullable Reply reply;

    private Turn(String command) {
      this.command = command;
    }

    String command() {
      return command;
    }

    /** Tells whether the reply has come, and is of this kind. */
    boolean got(Predicate<Reply> kind) {
      return reply != null && kind.test(reply);
    }

    Optional<Exchange> answered() {
      return Optional.ofNullable(reply).map(known -> new Exchange(command, known));
    }
  }

  /** The server is closing, or its replies no longer match the commands. */
  static final class EndedException extends IOException {
    private static final long serialVersionUID = 1L;

    private final transient Exchange exchange;

    EndedException(Exchange exchange) {
      super(Text.printable(exchange.reply().text()));
      this.exchange = exchange;
    }

    Exchange exchange() {
      return exchange;
    }
  }

  private final SmtpLink link;
  private final boolean pipelined;
  private final Deque<Turn> unanswered = new ArrayDeque<>();
  private final StringBuilder unwritten = new StringBuilder();
  private int inFlight;

  SmtpPipeline(SmtpLink link) {
    this.link = link;
    this.pipelined = link.offers("PIPELINING");
  }

  boolean isPipelined() {
    return pipelined;
  }

  /** Reads the replies that must come before this command may be given. */
  void makeRoomFor(String command) throws IOException {
    if (!unanswered.isEmpty()
        && (!pipelined || inFlight + Text.toOctets(command).length() + 2 > WINDOW)) {
      await(unanswered.getLast());
    }
  }

  /** Gives a command. It leaves when a reply is next needed, together with those before it. */
  Turn give(String command) throws IOException {
    makeRoomFor(command);
    String octets = Text.toOctets(command);
    inFlight = (unanswered.isEmpty() ? 0 : inFlight) + octets.length() + 2;
    unwritten.append(octets).append("\r\n");
    Turn turn = new Turn(command);
    unanswered.add(turn);
    return turn;
  }

  Exchange ask(String command) throws IOException {
    return await(give(command));
  }

  Exchange await(Turn turn) throws IOException {
    // If this fails, nothing has left, and no reply will come.
    OutputStream out = link.output();
    IOException writeFailure = null;
    try {
      flush(out);
    } catch (IOException e) {
      // The server may have answered before it hung up, and that answer may be "accepted".
      writeFailure = e;
    }
    while (turn.reply == null) {
      readNext();
    }
    if (writeFailure != null) {
      throw writeFailure;
    }
    return turn.answered().orElseThrow();
  }

  private void flush(OutputStream out) throws IOException {
    if (!unwritten.isEmpty()) {
      byte[] octets = unwritten.toString().getBytes(ISO_8859_1);
      unwritten.setLength(0);
      out.write(octets);
      out.flush();
    }
  }

  private void readNext() throws IOException {
    Turn turn = unanswered.remove();
    Reply reply = link.read();
    turn.reply = reply;
    boolean success = turn.command.equals("DATA") ? reply.code() == GO_AHEAD : reply.isPositive();
    // After a refused RSET the recipients may still stand, and would get someone else's copy.
    boolean refusal = reply.isNegative() && !reply.isClosing() && !turn.command.equals("RSET");
    if (!success && !refusal) {
      throw new EndedException(new Exchange(turn.command, reply));
    }
  }

  /** Writes a copy after DATA has been accepted, and gives the dot that ends it. */
  Turn send(Transaction copy) throws IOException {
    OutputStream out = link.output();
    OutputStream stuffed = new DotStuffer(out);
    copy.writeHeader(stuffed);
    copy.body().writeTo(copy.body().hasLeadingDot() ? stuffed : out);
    return give(".");
  }
}
