package io.github.dkim2j.mime;

import io.github.dkim2j.message.Body;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.Spool;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;

/**
 * A message in the form in which it is signed and sent.
 *
 * @param withheld the fields that must not leave, such as Bcc, which are not in the header
 */
public record FrozenMessage(Header header, Body body, Header withheld) implements Closeable {
  /** Reads the message, once. The header may still lack what {@link #completed} adds. */
  public static FrozenMessage of(MessageSource source, FreezeRules rules) throws IOException {
    Body body = new Body(new Spool(rules.spoolDir()));
    boolean done = false;
    try {
      MimeWalker walker = new MimeWalker(body, rules);
      try (walker) {
        LineSplitter lines = new LineSplitter(walker);
        source.writeTo(lines);
        lines.finish();
      }
      FrozenMessage frozen = asItStands(walker.header(), body).repaired(rules);
      done = true;
      return frozen;
    } finally {
      if (!done) {
        body.close();
      }
    }
  }

  /** Takes a message whose body must stay as it is, and only sets the withheld fields apart. */
  public static FrozenMessage asItStands(Header header, Body body) {
    return new FrozenMessage(
        header.without(HeaderRepair::isWithheld),
        body,
        new Header(header.matching(HeaderRepair::isWithheld)));
  }

  /** Returns this message with a header that relays will leave alone. The body is shared. */
  public FrozenMessage repaired(FreezeRules rules) {
    return new FrozenMessage(HeaderRepair.clean(header, rules), body, withheld);
  }

  /** Returns this message with the fields that a relay would otherwise add. The body is shared. */
  public FrozenMessage completed(Mailbox sender, Instant now) {
    return new FrozenMessage(HeaderRepair.complete(header, sender, now), body, withheld);
  }

  @Override
  public void close() {
    body.close();
  }
}
