package io.github.dkim2j.transport;

import io.github.dkim2j.transport.adapter.SessionListener;
import jakarta.mail.Session;
import jakarta.mail.Transport;

/**
 * {@code Transport.send} connects before it shows the message, so no event could name the message
 * of a failed connect. It calls {@code sendMessage} next, and its caller cannot tell which threw.
 */
final class StaticSend {
  private StaticSend() {}

  /** Tells whether that method called {@code connect}, for a Session that has a listener. */
  static boolean hidesMessageFromListener(Session application) {
    return application.getProperties().containsKey(SessionListener.PROPERTY)
        && StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .dropWhile(frame -> !frame.getMethodName().equals("connect"))
                        .dropWhile(frame -> frame.getMethodName().equals("connect"))
                        .findFirst())
            .filter(caller -> caller.getClassName().equals(Transport.class.getName()))
            .isPresent();
  }
}
