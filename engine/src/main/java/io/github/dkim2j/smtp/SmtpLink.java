package io.github.dkim2j.smtp;

import java.io.IOException;
import java.io.OutputStream;

/** An SMTP connection after its greeting, TLS and AUTH. */
public interface SmtpLink {
  /** Tells whether the last EHLO listed this keyword. */
  boolean offers(String keyword);

  /**
   * Returns the stream to the server, which changes no octet. It is flushed after whole commands.
   */
  OutputStream output() throws IOException;

  Reply read() throws IOException;

  /** Closes the connection without a word, so that the server discards any unfinished copy. */
  void drop();
}
