package io.github.dkim2j.chain;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.OctetSink;
import io.github.dkim2j.message.SyntaxException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A message as it is read: first its header, octet by octet and without locks, then its body. */
@SuppressWarnings("InputStreamSlowMultibyteRead") // Only HeaderReader reads it as a stream.
public final class MessageInput extends InputStream {
  private static final Pattern SIGNED =
      Pattern.compile("DKIM2-Signature|Message-Instance", Pattern.CASE_INSENSITIVE);

  private final InputStream source;

  /** The message from its start: all of the header, and perhaps some of the body. */
  private byte[] buffer = new byte[4096];

  private int position;
  private int end;
  private @Nullable OutputStream listener;
  private boolean bodyRead;

  public MessageInput(InputStream source) {
    this.source = source;
  }

  public Header readHeader(Limits limits) throws IOException, Rejection {
    try {
      return HeaderReader.read(this, limits.headerBytes());
    } catch (HeaderReader.TooLargeException e) {
      throw Verdicts.headerTooLarge(limits);
    } catch (SyntaxException e) {
      // Sloppy mail that makes no DKIM2 claim is not ours to refuse.
      if (SIGNED.matcher(wholeHeader(limits)).find()) {
        throw Verdicts.malformedHeader(e);
      }
      return new Header(List.of());
    }
  }

  private String wholeHeader(Limits limits) throws IOException, Rejection {
    while (!justRead("\n\n") && !justRead("\n\r\n") && read() >= 0) {
      if (position > limits.headerBytes()) {
        throw Verdicts.headerTooLarge(limits);
      }
    }
    return new String(buffer, 0, position, ISO_8859_1);
  }

  /** Tells whether what has been read of the header holds this name anywhere, in any case. */
  public boolean hasSeen(String name) {
    return new String(buffer, 0, position, ISO_8859_1)
        .toLowerCase(Locale.ROOT)
        .contains(name.toLowerCase(Locale.ROOT));
  }

  /** Gives the body to this stream too, whoever reads it. */
  public void copyBodyTo(OutputStream listener) {
    this.listener = listener;
  }

  public boolean hasReadBody() {
    return bodyRead;
  }

  /** How the header ended tells a Unix file from a CRLF message that holds a stray LF. */
  public void readBody(OutputStream sink) throws IOException {
    bodyRead = true;
    OutputStream all = listener == null ? sink : both(sink, listener);
    OutputStream out = justRead("\n\n") && !justRead("\r\n\n") ? new UnixLines(all) : all;
    out.write(buffer, position, end - position);
    position = end;
    source.transferTo(out);
  }

  private static OutputStream both(OutputStream first, OutputStream second) {
    return new OctetSink() {
      @Override
      public void write(byte[] octets, int offset, int length) throws IOException {
        first.write(octets, offset, length);
        second.write(octets, offset, length);
      }
    };
  }

  private boolean justRead(String octets) {
    int start = position - octets.length();
    return start >= 0 && new String(buffer, start, octets.length(), ISO_8859_1).equals(octets);
  }

  @Override
  public int read() throws IOException {
    while (position == end) {
      if (end == buffer.length) {
        buffer = Arrays.copyOf(buffer, 2 * end);
      }
      int count = source.read(buffer, end, buffer.length - end);
      if (count < 0) {
        return -1;
      }
      end += count;
    }
    return buffer[position++] & 0xff;
  }
}
