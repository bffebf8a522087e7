package io.github.dkim2j.cli.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.message.SavedMessage;
import io.github.dkim2j.message.Spool;
import io.github.dkim2j.message.Text;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.SequenceInputStream;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A message as a mail program, an editor or a shell saved it. What they put in front of it is left
 * out, and UTF-16 and odd line ends are undone. The rest stays octet for octet.
 */
public final class MessageFile implements Closeable {
  private static final int PEEK = 4096;
  private static final String OUTLOOK_MAGIC = "\u00D0\u00CF\u0011\u00E0";
  private static final Pattern BLANK_LINES = Pattern.compile("(?:[ \\t]*+\\r?\\n)*+");
  private static final Pattern FIELD = Pattern.compile("[!-9;-~]++[ \\t]*+:");
  private static final Pattern SIGNATURE = Pattern.compile("(?i)[> \\t]*+DKIM2-Signature:.*+");
  private static final Pattern MBOX_SEPARATOR =
      Pattern.compile("From (?:-? *|\\S+ +(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? .*\\d\\d:\\d\\d.*)");

  private final String name;
  private final boolean received;
  private final Spool octets = new Spool();
  private Optional<Charset> wide = Optional.empty();
  private boolean mbox;
  private boolean startsWithField;

  private MessageFile(String name, boolean received) {
    this.received = received;
    this.name = name;
  }

  /** Reads a file, or standard input for {@code -}. A large message is kept on disk. */
  public static MessageFile read(Path file, Terminal terminal) {
    return read(file, terminal, false);
  }

  /**
   * As {@link #read}, for a message that someone else wrote. Odd line ends on only some lines of
   * its header are that writer's doing, and stay for the verifier to refuse.
   */
  public static MessageFile readReceived(Path file, Terminal terminal) {
    return read(file, terminal, true);
  }

  private static MessageFile read(Path file, Terminal terminal, boolean received) {
    boolean piped = file.toString().equals("-");
    MessageFile message = new MessageFile(piped ? "standard input" : file.toString(), received);
    try (InputStream in = piped ? terminal.in() : Files.newInputStream(file)) {
      message.load(in);
      return message;
    } catch (IOException e) {
      message.close();
      throw Failure.usage("cannot read " + message.name + ": " + Failure.explain(e));
    } catch (RuntimeException | Error e) {
      message.close();
      throw e;
    }
  }

  private void load(InputStream in) throws IOException {
    byte[] start = in.readNBytes(PEEK);
    if (new String(start, ISO_8859_1).startsWith(OUTLOOK_MAGIC)) {
      throw new IOException(
          "it is an Outlook .msg or another Office file; save the message as .eml");
    }
    wide = wideCharset(start);
    if (wide.isEmpty()) {
      mendLines(start, in);
      return;
    }
    try (Spool narrow = new Spool()) {
      InputStream whole = new SequenceInputStream(new ByteArrayInputStream(start), in);
      Writer utf8 = new OutputStreamWriter(narrow, UTF_8);
      new InputStreamReader(whole, wide.get()).transferTo(utf8);
      utf8.flush();
      InputStream text = narrow.open();
      mendLines(text.readNBytes(PEEK), text);
    }
  }

  /**
   * A message starts with ASCII, so zeros give the encoding away even without a byte-order mark.
   */
  private static Optional<Charset> wideCharset(byte[] start) {
    String hex = HexFormat.of().formatHex(start, 0, Math.min(start.length, Integer.BYTES));
    return Stream.of(
            Map.entry("(fffe|..00)0000", "UTF-32LE"),
            Map.entry("0000(feff|00..)", "UTF-32BE"),
            Map.entry("(fffe|..00)..00", "UTF-16LE"),
            Map.entry("(feff|00..)00..", "UTF-16BE"))
        .filter(form -> hex.matches(form.getKey()))
        .findFirst()
        .map(form -> Charset.forName(form.getValue()));
  }

  private void mendLines(byte[] start, InputStream rest) throws IOException {
    Optional<OddLineEnds> odd = OddLineEnds.in(new String(start, ISO_8859_1));
    if (odd.isEmpty()) {
      keep(start, rest);
      return;
    }
    try (Spool saved = new Spool();
        Spool mended = new Spool()) {
      saved.write(start);
      rest.transferTo(saved);
      boolean mend = !received || odd.get().endEveryHeaderLine(saved.open());
      if (mend) {
        odd.get().mend(saved.open(), mended);
      }
      InputStream text = (mend ? mended : saved).open();
      keep(text.readNBytes(PEEK), text);
    }
  }

  private void keep(byte[] start, InputStream rest) throws IOException {
    String text = new String(start, ISO_8859_1);
    int preamble = SavedMessage.preambleLength(text);
    mbox = text.substring(0, preamble).contains("From ");
    Matcher blank = BLANK_LINES.matcher(text).region(preamble, text.length());
    int first = blank.lookingAt() ? blank.end() : preamble;
    octets.write(start, first, start.length - first);
    rest.transferTo(octets);
    startsWithField = FIELD.matcher(text).region(first, text.length()).lookingAt();
  }

  public InputStream open() {
    return octets.open();
  }

  public void writeTo(OutputStream out) throws IOException {
    octets.writeTo(out);
  }

  /** Says how saving may have changed the message, if the file shows a sign of that. */
  public Optional<String> possibleDamage() {
    if (wide.isPresent()) {
      return Optional.of(
          name
              + " is in "
              + wide.get()
              + ", as PowerShell's > writes it. That can change a message: copy the original file instead");
    }
    return mbox
        ? Optional.of(
            name
                + " is in mbox form, which changes body lines that start with \"From \", and can hold several messages")
        : Optional.empty();
  }

  /** Says why no DKIM2 fields were found, if the cause may lie in the file. */
  public Optional<String> possibleMixUp() throws IOException {
    if (anyLine(SIGNATURE.asMatchPredicate())) {
      return Optional.of(
          name
              + " has a DKIM2-Signature below its header: remove what stands above the signed message, or save that message by itself");
    }
    return notAMessage();
  }

  /** Shows nothing of the file, which could be a key. */
  private Optional<String> notAMessage() {
    if (octets.size() == 0) {
      return Optional.of(name + " is empty");
    }
    return startsWithField
        ? Optional.empty()
        : Optional.of(
            name + " is not a mail message: it does not start with a header field such as From:");
  }

  /** Refuses a file that would reach its recipients as something other than its author meant. */
  public void requireSendable() throws IOException {
    Optional<String> problem = notAMessage();
    if (problem.isPresent()) {
      throw Failure.usage(problem.get());
    }

    if (wide.isPresent() && anyLine(line -> !Text.isAscii(line))) {
      throw Failure.usage(
          name
              + " is in "
              + wide.get()
              + " and is not plain ASCII: save it in the charset that its Content-Type names, such as UTF-8");
    }
    // The later messages would travel as the body of the first, with their Bcc fields.
    if (mbox && anyLine(MBOX_SEPARATOR.asMatchPredicate())) {
      throw Failure.usage(
          name + " is an mbox with several messages: save each in a file of its own");
    }
  }

  /** A very long line is tested in pieces, so that memory does not grow with it. */
  private boolean anyLine(Predicate<String> test) throws IOException {
    StringBuilder line = new StringBuilder();
    InputStream in = open();
    byte[] chunk = new byte[PEEK];
    for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
      for (int i = 0; i < count; i++) {
        if (chunk[i] != '\r' && chunk[i] != '\n') {
          line.append((char) (chunk[i] & 0xff));
        }
        if (chunk[i] == '\n' || line.length() == PEEK) {
          if (test.test(line.toString())) {
            return true;
          }
          line.setLength(0);
        }
      }
    }
    return test.test(line.toString());
  }

  @Override
  public void close() {
    octets.close();
  }
}
