package io.github.dkim2j.mime;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Body;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Mailbox;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.function.Consumer;

/**
 * A message in the form in which it is signed and sent.
 *
 * @param withheld the fields that must not leave, such as Bcc, which are not in the header
 */
public record FrozenMessage(Header header, Body body, Header withheld) implements Closeable {
  /**
   * Reads the message, once. The header may still lack what {@link #completed} adds.
   *
   * @throws Dkim2Exception if the message cannot be made safe for relays
   */
  public static FrozenMessage of(MessageSource source) throws IOException {
    return of(
        source,
        problem -> {
          throw new Dkim2Exception(problem);
        });
  }

  /**
   * As {@link #of(MessageSource)}, but a line that is too long and cannot be mended is kept.
   *
   * @param tooLong is told what is wrong with such a line, and may throw
   */
  public static FrozenMessage of(MessageSource source, Consumer<String> tooLong)
      throws IOException {
    Body body = new Body();
    boolean done = false;
    try {
      MimeWalker walker = new MimeWalker(body, tooLong);
      try (walker) {
        LineSplitter lines = new LineSplitter(walker);
        source.writeTo(lines);
        lines.finish();
      }
      Header header = walker.header();
      FrozenMessage frozen =
          new FrozenMessage(
              HeaderRepair.clean(header, tooLong),
              body,
              header.without(field -> !HeaderRepair.isWithheld(field)));
      done = true;
      return frozen;
    } finally {
      if (!done) {
        body.close();
      }
    }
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
