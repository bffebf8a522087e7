package io.github.dkim2j.smtp;

import java.io.IOException;
import java.io.OutputStream;

/** An SMTP connection after its greeting, TLS and AUTH. */
public interface SmtpLink {
  /** Tells whether the last EHLO listed this keyword. */
  boolean offers(String keyword);

  /** Returns what followed a keyword in the last EHLO, which is empty if nothing did. */
  String parameters(String keyword);

  ConnectionUse use();

  /**
   * Returns the stream to the server, which changes no octet. It is flushed after whole commands.
   */
  OutputStream output() throws IOException;

  Reply read() throws IOException;

  /** Closes the connection without a word, so that the server discards any unfinished copy. */
  void drop();

  /**
   * Replaces a dropped connection, with the same server, TLS and login.
   *
   * @throws IOException if a later try may work. Any other exception is final.
   */
  void reconnect() throws IOException;
}
