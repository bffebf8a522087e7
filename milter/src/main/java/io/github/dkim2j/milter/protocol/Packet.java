package io.github.dkim2j.milter.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.Text;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** One command from the MTA. On the wire it is a length of four octets, a letter, and its data. */
final class Packet {
  /** The most data in a packet. Postfix sends at most 100 KiB, and libmilter takes 1 MiB. */
  static final int MAX_DATA = 1 << 20;

  private final char command;
  private final byte[] data;
  private int position;

  private Packet(char command, byte[] data) {
    this.command = command;
    this.data = data;
  }

  /** Returns the next packet, or empty if the stream ends before one starts. */
  static Optional<Packet> read(InputStream in) throws IOException {
    byte[] head = in.readNBytes(5);
    if (head.length == 0) {
      return Optional.empty();
    }
    if (head.length < 5) {
      throw new EOFException("the connection ended inside a packet");
    }
    long length = Integer.toUnsignedLong(ByteBuffer.wrap(head).getInt()) - 1;
    if (length < 0 || length > MAX_DATA) {
      throw new ProtocolException(
          "a packet claims "
              + length
              + " octets of data, and the limit is "
              + MAX_DATA
              + ". Is the peer an MTA that speaks the milter protocol?");
    }
    byte[] data = new byte[(int) length];
    if (in.readNBytes(data, 0, data.length) < data.length) {
      throw new EOFException("the connection ended inside a packet");
    }
    return Optional.of(new Packet((char) (head[4] & 0xff), data));
  }

  char command() {
    return command;
  }

  byte[] data() {
    return data;
  }

  boolean hasMore() {
    return position < data.length;
  }

  /** Takes a number of this many octets, the highest first. */
  int number(int octets) throws ProtocolException {
    if (data.length - position < octets) {
      throw fault("is too short");
    }
    int value = 0;
    for (int i = 0; i < octets; i++) {
      value = value << 8 | (data[position++] & 0xff);
    }
    return value;
  }

  /** Takes the octets up to the next NUL. */
  String string() throws ProtocolException {
    for (int end = position; end < data.length; end++) {
      if (data[end] == 0) {
        String octets = new String(data, position, end - position, ISO_8859_1);
        position = end + 1;
        return octets;
      }
    }
    throw fault("lacks a string, or the NUL that ends it");
  }

  ProtocolException fault(String predicate) {
    return new ProtocolException(
        "the command " + Text.quote(String.valueOf(command)) + " " + predicate);
  }
}
