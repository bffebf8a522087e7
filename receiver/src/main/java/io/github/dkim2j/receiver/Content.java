package io.github.dkim2j.receiver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.Spool;
import io.github.dkim2j.message.SyntaxException;
import io.github.dkim2j.message.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/** A spooled message, split into its header and its body. */
record Content(Header header, Spool spool, long bodyStart) {
  /**
   * Splits a message whose lines all end in CRLF. As in other mail servers, a line that is not a
   * field starts the body. So nothing that a later reader could take for a field goes unseen.
   */
  static Content of(Spool spool) throws IOException, SyntaxException {
    StringBuilder section = new StringBuilder();
    try (InputStream in = spool.open()) {
      String line = readLine(in, HeaderReader.DEFAULT_LIMIT);
      while (Field.parse(line).isPresent()
          || (!section.isEmpty() && !line.isEmpty() && Text.isBlank(line.charAt(0)))) {
        if (section.append(line).length() > HeaderReader.DEFAULT_LIMIT) {
          throw new HeaderReader.TooLargeException(HeaderReader.DEFAULT_LIMIT);
        }
        line = readLine(in, HeaderReader.DEFAULT_LIMIT);
      }
      InputStream octets = new ByteArrayInputStream(section.toString().getBytes(ISO_8859_1));
      return new Content(
          HeaderReader.read(octets, HeaderReader.DEFAULT_LIMIT),
          spool,
          section.length() + (line.equals("\r\n") ? 2L : 0L));
    }
  }

  /** Returns a line with its end, or its start if it is over the limit. */
  private static String readLine(InputStream in, int limit) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c >= 0; c = in.read()) {
      if (line.append((char) c).length() > limit || c == '\n') {
        break;
      }
    }
    return line.toString();
  }

  InputStream openBody() throws IOException {
    InputStream in = spool.open();
    in.skipNBytes(bodyStart);
    return in;
  }
}
