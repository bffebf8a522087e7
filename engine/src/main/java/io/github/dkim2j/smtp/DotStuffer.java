package io.github.dkim2j.smtp;

import io.github.dkim2j.message.OctetSink;
import java.io.IOException;
import java.io.OutputStream;

/** Doubles a dot at the start of a line (RFC 5321 section 4.5.2). */
final class DotStuffer extends OctetSink {
  private final OutputStream out;
  private byte previous = '\n';

  DotStuffer(OutputStream out) {
    this.out = out;
  }

  @Override
  public void write(byte[] octets, int offset, int length) throws IOException {
    int start = offset;
    byte last = previous;
    for (int i = offset; i < offset + length; i++) {
      if (last == '\n' && octets[i] == '.') {
        out.write(octets, start, i + 1 - start);
        start = i;
      }
      last = octets[i];
    }
    out.write(octets, start, offset + length - start);
    previous = last;
  }
}
