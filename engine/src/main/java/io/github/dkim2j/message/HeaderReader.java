package io.github.dkim2j.message;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the header section at the start of a message. */
public final class HeaderReader {
  /** The most octets in a header section, unless a caller sets another limit. */
  public static final int DEFAULT_LIMIT = 1 << 20;

  private HeaderReader() {}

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
    return read(MessageStart.exactly(in, limit).header(), limit);
  }

  /**
   * Reads as a mail server does, for which a line that is not a field starts the body. So nothing
   * that a later reader could take for a field goes unseen. The stream may be read past the
   * section.
   */
  public static Section readAsServer(InputStream in, int limit)
      throws IOException, SyntaxException {
    return read(MessageStart.ahead(in, limit).header(), limit, StrayLine.STARTS_BODY);
  }

  /** Reads the section at the start of these octets. */
  public static Header read(String octets, int limit) throws SyntaxException {
    return read(octets, limit, StrayLine.FAILS).header();
  }

  /** As {@link #read(String, int)} without a limit, but keeps each line that is not a field. */
  public static Header readWithStrays(String octets) throws SyntaxException {
    return read(octets, Integer.MAX_VALUE, StrayLine.STAYS).header();
  }

  private static Section read(String octets, int limit, StrayLine stray) throws SyntaxException {
    List<Field> fields = new ArrayList<>();
    StringBuilder folded = new StringBuilder();
    String first = "";
    for (int start = 0; ; ) {
      int lf = octets.indexOf('\n', start);
      int end = lf < 0 ? octets.length() : lf;
      int allowed = Math.max(start, Math.min(end, limit));
      boolean endsInCr = allowed > start && octets.charAt(allowed - 1) == '\r';
      String line = octets.substring(start, endsInCr ? allowed - 1 : allowed);
      boolean continues = !first.isEmpty() && !line.isEmpty() && Text.isBlank(line.charAt(0));
      if (!continues && !first.isEmpty()) {
        fields.add(field(folded.isEmpty() ? first : first + folded, stray));
        folded.setLength(0);
      }
      if (stray == StrayLine.STARTS_BODY
          && !continues
          && !line.isEmpty()
          && Field.parse(line).isEmpty()) {
        return new Section(new Header(fields), start);
      }
      if (allowed < end) {
        throw new TooLargeException(limit);
      }
      if (line.indexOf('\r') >= 0) {
        throw new SyntaxException("the header has a bare CR in " + Text.quote(line));
      }
      start = lf < 0 ? end : end + 1;
      if (line.isEmpty()) {
        return new Section(new Header(fields), start);
      }
      if (continues) {
        folded.append("\r\n").append(line);
      } else {
        first = line;
      }
    }
  }

  private static Field field(String octets, StrayLine stray) throws SyntaxException {
    Optional<Field> field = Field.parse(octets);
    if (field.isEmpty() && stray != StrayLine.STAYS) {
      throw new SyntaxException(Text.quote(octets) + " is not a header field");
    }
    return field.orElseGet(() -> Field.stray(octets));
  }
}
