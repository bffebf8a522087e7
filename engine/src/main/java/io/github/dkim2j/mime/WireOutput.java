package io.github.dkim2j.mime;

import io.github.dkim2j.message.OctetSink;
import java.io.IOException;
import java.io.OutputStream;

/** Buffers the body on its way out, and knows how long the current line is. */
final class WireOutput extends OctetSink {
  private final OutputStream out;
  private final byte[] buffer = new byte[4096];
  private int size;
  private long column;

  WireOutput(OutputStream out) {
    this.out = out;
  }

  /** Writes part of a line, or octets whose lines are known to be short. */
  @Override
  public void write(byte[] octets, int offset, int length) throws IOException {
    if (length == 0) {
      return;
    }
    boolean direct = length > buffer.length / 2;
    if (direct || length > buffer.length - size) {
      drain();
    }
    if (direct) {
      out.write(octets, offset, length);
    } else {
      System.arraycopy(octets, offset, buffer, size, length);
      size += length;
    }
    column = octets[offset + length - 1] == '\n' ? 0 : column + length;
  }

  void put(int octet) throws IOException {
    if (size == buffer.length) {
      drain();
    }
    buffer[size++] = (byte) octet;
    column++;
  }

  void newLine() throws IOException {
    put('\r');
    put('\n');
    column = 0;
  }

  long column() {
    return column;
  }

  /** Ends an open line, as SMTP would, and passes everything on. */
  void finish() throws IOException {
    if (column > 0) {
      newLine();
    }
    drain();
  }

  private void drain() throws IOException {
    out.write(buffer, 0, size);
    size = 0;
  }
}
