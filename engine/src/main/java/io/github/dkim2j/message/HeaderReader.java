package io.github.dkim2j.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads the header section at the start of a message. */
public final class HeaderReader {
  /** The most octets in a header section, unless a caller sets another limit. */
  public static final int DEFAULT_LIMIT = 1 << 20;

  private HeaderReader() {}

  /** Gives one octet after another, and then -1. */
  private interface Source {
    int next() throws IOException;
  }

  /** What a line that is not a field does. */
  private enum StrayLine {
    FAILS,
    STARTS_BODY,
    STAYS
  }

  /** A header, and how many octets come before the body. */
  public record Section(Header header, long length) {}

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
    return read(in::read, limit, StrayLine.FAILS).header();
  }

  /**
   * Reads as a mail server does, for which a line that is not a field starts the body. So nothing
   * that a later reader could take for a field goes unseen. The stream may be read past the
   * section.
   */
  public static Section readAsServer(InputStream in, int limit)
      throws IOException, SyntaxException {
    return read(in::read, limit, StrayLine.STARTS_BODY);
  }

  /** Reads the section at the start of these octets. */
  public static Header read(ByteBuffer octets) throws IOException, SyntaxException {
    return read(octets, StrayLine.FAILS);
  }

  /** As {@link #read(ByteBuffer)}, but keeps each line that is not a field. */
  public static Header readWithStrays(ByteBuffer octets) throws IOException, SyntaxException {
    return read(octets, StrayLine.STAYS);
  }

  private static Header read(ByteBuffer octets, StrayLine stray)
      throws IOException, SyntaxException {
    return read(() -> octets.hasRemaining() ? octets.get() & 0xff : -1, Integer.MAX_VALUE, stray)
        .header();
  }

  private static Section read(Source in, int limit, StrayLine stray)
      throws IOException, SyntaxException {
    List<Field> fields = new ArrayList<>();
    StringBuilder field = new StringBuilder();
    byte[] octets = new byte[128];
    long size = 0;
    while (true) {
      int length = 0;
      int c = in.next();
      for (; c >= 0 && c != '\n' && size + length < limit; c = in.next()) {
        if (length == octets.length) {
          octets = Arrays.copyOf(octets, 2 * length);
        }
        octets[length++] = (byte) c;
      }
      boolean endsInCr = length > 0 && octets[length - 1] == '\r';
      String line = new String(octets, 0, endsInCr ? length - 1 : length, ISO_8859_1);
      boolean continues = !field.isEmpty() && !line.isEmpty() && Text.isBlank(line.charAt(0));
      if (!continues && !field.isEmpty()) {
        fields.add(field(field.toString(), stray));
        field.setLength(0);
      }
      if (stray == StrayLine.STARTS_BODY
          && !continues
          && !line.isEmpty()
          && Field.parse(line).isEmpty()) {
        return new Section(new Header(fields), size);
      }
      if (c >= 0 && c != '\n') {
        throw new TooLargeException(limit);
      }
      if (line.indexOf('\r') >= 0) {
        throw new SyntaxException("the header has a bare CR in " + Text.quote(line));
      }
      size += length + (c < 0 ? 0 : 1);
      if (line.isEmpty()) {
        return new Section(new Header(fields), size);
      }
      field.append(continues ? "\r\n" : "").append(line);
    }
  }

  private static Field field(String octets, StrayLine stray) throws SyntaxException {
    return Field.parse(octets)
        .or(() -> stray == StrayLine.STAYS ? Optional.of(Field.stray(octets)) : Optional.empty())
        .orElseThrow(() -> new SyntaxException(Text.quote(octets) + " is not a header field"));
  }
}
