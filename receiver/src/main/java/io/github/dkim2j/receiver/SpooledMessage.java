package io.github.dkim2j.receiver;

import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.Spool;
import io.github.dkim2j.message.SyntaxException;
import java.io.IOException;
import java.io.InputStream;

/** A spooled message, split into its header and its body. */
record SpooledMessage(Header header, Spool spool, long bodyStart) {
  static SpooledMessage of(Spool spool) throws IOException, SyntaxException {
    HeaderReader.Section section =
        HeaderReader.readAsServer(spool.open(), HeaderReader.DEFAULT_LIMIT);
    return new SpooledMessage(section.header(), spool, section.length());
  }

  InputStream openBody() throws IOException {
    InputStream in = spool.open();
    in.skipNBytes(bodyStart);
    return in;
  }
}
