package io.github.dkim2j.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** The octets of a message up to its first empty line, or enough to show that they are too many. */
public final class MessageStart {
  private byte[] buffer = new byte[2048];
  private int position;
  private int end;

  private MessageStart() {}

  /** Reads no further than the empty line. It reads single octets, so the stream should buffer. */
  static MessageStart exactly(InputStream in, int limit) throws IOException {
    return new MessageStart().read(in, limit, 1);
  }

  /** Reads in blocks, and so perhaps some of the body, which {@link #writeRest} gives back. */
  public static MessageStart ahead(InputStream in, int limit) throws IOException {
    return new MessageStart().read(in, limit, Integer.MAX_VALUE);
  }

  private MessageStart read(InputStream in, int limit, int block) throws IOException {
    int lineStart = 0;
    // The LFs that end the last field and the section may lie beyond the limit.
    while (position - 2 < limit && (position < end || fill(in, block))) {
      position = Octets.skipAbove('\n', buffer, position, end);
      if (position < end && buffer[position++] == '\n') {
        int length = position - 1 - lineStart;
        if (length == 0 || (length == 1 && buffer[lineStart] == '\r')) {
          break;
        }
        lineStart = position;
      }
    }
    return this;
  }

  /** Returns false at the end of the stream. */
  private boolean fill(InputStream in, int block) throws IOException {
    if (end == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * end);
    }
    int count = in.read(buffer, end, Math.min(block, buffer.length - end));
    end += Math.max(0, count);
    return count >= 0;
  }

  /** Returns the header section with its empty line. */
  public String header() {
    return new String(buffer, 0, position, ISO_8859_1);
  }

  /** Tells whether both of the header's last lines end in a bare LF. */
  public boolean endsAsOnUnix() {
    return position >= 2
        && buffer[position - 1] == '\n'
        && buffer[position - 2] == '\n'
        && (position == 2 || buffer[position - 3] != '\r');
  }

  /** Writes what was read beyond the header. */
  public void writeRest(OutputStream out) throws IOException {
    out.write(buffer, position, end - position);
  }
}
