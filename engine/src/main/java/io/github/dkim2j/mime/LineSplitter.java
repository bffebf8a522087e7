package io.github.dkim2j.mime;

import io.github.dkim2j.message.MailLimits;
import io.github.dkim2j.message.OctetSink;
import io.github.dkim2j.message.Octets;
import java.io.IOException;
import java.io.OutputStream;

/** Cuts a stream into lines at CRLF, LF or CR, in constant memory. */
final class LineSplitter extends OctetSink {

  /** What ended a piece of text. */
  enum Break {
    /** Nothing: the line goes on, or the stream is over. */
    NONE(""),
    CRLF("\r\n"),
    LF("\n"),
    CR("\r");

    private final String octets;

    Break(String octets) {
      this.octets = octets;
    }

    void writeTo(OutputStream out) throws IOException {
      for (int i = 0; i < octets.length(); i++) {
        out.write(octets.charAt(i));
      }
    }
  }

  /** Receives the lines. A line comes whole, unless it is many times too long. */
  interface LineHandler {
    /** Takes a piece of text, which is {@code plain} if it has no NUL and no 8-bit octet. */
    void piece(byte[] octets, int offset, int length, boolean plain, Break end) throws IOException;

    /**
     * Offers a run of ordinary lines, each with its CRLF: plain, not too long, and not starting
     * with a hyphen. The piece after it is an ordinary line too.
     *
     * @return false to get the lines as pieces instead
     */
    default boolean lines(byte[] octets, int offset, int length) throws IOException {
      return false;
    }

    void finish() throws IOException;
  }

  private final LineHandler listener;
  private final byte[] buffer = new byte[8192];
  private int size;

  // A mail library may wrap or swallow what its output stream throws.
  private boolean failed;

  LineSplitter(LineHandler listener) {
    this.listener = listener;
  }

  /** Jakarta Mail writes header fields and unencoded text this way. */
  @Override
  public void write(int octet) throws IOException {
    if (size < buffer.length - 1) {
      buffer[size++] = (byte) octet;
    } else {
      super.write(octet);
    }
  }

  @Override
  public void write(byte[] octets, int offset, int length) throws IOException {
    int done = 0;
    while (done < length) {
      int count = Math.min(length - done, buffer.length - size);
      System.arraycopy(octets, offset + done, buffer, size, count);
      size += count;
      done += count;
      if (size == buffer.length) {
        drain(false);
      }
    }
  }

  void finish() throws IOException {
    drain(true);
    listener.finish();
  }

  private void drain(boolean last) throws IOException {
    if (failed) {
      throw new IOException("the message went on being written after an error");
    }
    failed = true;
    // A CR at the end of the buffer may be half of a CRLF.
    int end = !last && buffer[size - 1] == '\r' ? size - 1 : size;
    int start = 0;
    int lastOrdinary = -1;
    while (start < end) {
      if (start > lastOrdinary) {
        lastOrdinary = lastOrdinaryLine(start, end);
      }
      if (start < lastOrdinary && listener.lines(buffer, start, lastOrdinary - start)) {
        start = lastOrdinary;
      }
      int next = piece(start, end, last || start == 0);
      if (next == start) {
        break;
      }
      start = next;
    }
    System.arraycopy(buffer, start, buffer, 0, size - start);
    size -= start;
    failed = false;
  }

  /** Returns where the last of the ordinary lines from here on starts, or else the same place. */
  private int lastOrdinaryLine(int start, int end) {
    int found = start;
    for (int line = start; ; ) {
      int stop = Octets.skipAbove('\r', buffer, line, end);
      if (stop + 1 >= end
          || buffer[stop] != '\r'
          || buffer[stop + 1] != '\n'
          || stop - line > MailLimits.LINE
          || buffer[line] == '-') {
        return found;
      }
      found = line;
      line = stop + 2;
    }
  }

  /** Passes on one line, or its beginning if that may not wait. Returns where the next starts. */
  private int piece(int start, int end, boolean unfinishedToo) throws IOException {
    boolean plain = true;
    for (int i = Octets.skipAbove('\r', buffer, start, end); i < end; i++) {
      byte octet = buffer[i];
      if (octet == '\r' || octet == '\n') {
        boolean pair = octet == '\r' && i + 1 < size && buffer[i + 1] == '\n';
        Break kind = pair ? Break.CRLF : octet == '\r' ? Break.CR : Break.LF;
        listener.piece(buffer, start, i - start, plain, kind);
        return i + (pair ? 2 : 1);
      }
      plain &= octet > 0;
    }
    if (!unfinishedToo) {
      return start;
    }
    listener.piece(buffer, start, end - start, plain, Break.NONE);
    return end;
  }
}
