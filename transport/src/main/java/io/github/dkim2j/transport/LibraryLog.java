package io.github.dkim2j.transport;

import io.github.dkim2j.transport.adapter.SocketAccess;
import jakarta.mail.Session;
import java.lang.reflect.Field;
import java.util.Optional;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.eclipse.angus.mail.util.MailLogger;

/**
 * The mail library names its loggers for the package of the transport's class. This gives them
 * their usual names back, so that its trace, with every recipient, stays out of our log.
 */
final class LibraryLog {
  private static final Optional<Field> LOGGER = SocketAccess.field("logger");
  private static final Optional<Field> TRACE = SocketAccess.field("traceLogger");

  private LibraryLog() {}

  static void keep(SMTPTransport transport, Session session) {
    if (LOGGER.isPresent() && TRACE.isPresent()) {
      MailLogger logger =
          new MailLogger(
              SMTPTransport.class, "DEBUG SMTP", session.getDebug(), session.getDebugOut());
      try {
        LOGGER.get().set(transport, logger);
        TRACE.get().set(transport, logger.getSubLogger("protocol", null));
      } catch (IllegalAccessException | IllegalArgumentException anotherVersion) {
        // It logs all the same, under our package's name.
      }
    }
  }
}
