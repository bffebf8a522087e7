package io.github.dkim2j.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the header section at the start of a message. */
public final class HeaderReader {
  /** The most octets in a header section, unless a caller sets another limit. */
  public static final int DEFAULT_LIMIT = 1 << 20;

  private HeaderReader() {}

  /** Gives one octet after another, and then -1. */
  private interface Source {
    int next() throws IOException;
  }

  /** The section is longer than the limit. */
  public static final class TooLargeException extends SyntaxException {
    private static final long serialVersionUID = 1L;

    public TooLargeException(int limit) {
      super("the header section is larger than " + limit + " octets");
    }
  }

  /**
   * Reads up to and including the empty line, or to the end of the stream, and no further. Lines
   * may end in CRLF or LF. Any other CR is an error: some readers end a line there, and others do
   * not. It reads single octets, so the stream should be buffered.
   */
  public static Header read(InputStream in, int limit) throws IOException, SyntaxException {
    return read(in::read, limit);
  }

  /** Reads the section at the start of these octets. */
  public static Header read(ByteBuffer octets) throws IOException, SyntaxException {
    return read(() -> octets.hasRemaining() ? octets.get() & 0xff : -1, Integer.MAX_VALUE);
  }

  private static Header read(Source in, int limit) throws IOException, SyntaxException {
    List<Field> fields = new ArrayList<>();
    StringBuilder field = new StringBuilder();
    byte[] octets = new byte[128];
    long size = 0;
    while (true) {
      int length = 0;
      for (int c = in.next(); c >= 0 && c != '\n'; c = in.next()) {
        if (size + length >= limit) {
          throw new TooLargeException(limit);
        }
        if (length == octets.length) {
          octets = Arrays.copyOf(octets, 2 * length);
        }
        octets[length++] = (byte) c;
      }
      size += length + 1;
      boolean endsInCr = length > 0 && octets[length - 1] == '\r';
      String line = new String(octets, 0, endsInCr ? length - 1 : length, ISO_8859_1);
      if (line.indexOf('\r') >= 0) {
        throw new SyntaxException("the header has a bare CR in " + Text.quote(line));
      }
      if (!field.isEmpty() && !line.isEmpty() && Text.isBlank(line.charAt(0))) {
        field.append("\r\n").append(line);
        continue;
      }
      if (!field.isEmpty()) {
        fields.add(field(field.toString()));
      }
      if (line.isEmpty()) {
        return new Header(fields);
      }
      field.setLength(0);
      field.append(line);
    }
  }

  private static Field field(String octets) throws SyntaxException {
    return Field.parse(octets)
        .orElseThrow(() -> new SyntaxException(Text.quote(octets) + " is not a header field"));
  }
}
