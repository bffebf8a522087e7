package io.github.dkim2j.transport.adapter;

import jakarta.mail.event.TransportEvent;
import jakarta.mail.event.TransportListener;
import java.util.Properties;

/** The listener in a Session's properties, for code that never holds the Transport. */
public final class SessionListener {
  public static final String PROPERTY = "mail.dkim2smtp.listener";

  private SessionListener() {}

  /** Gives the event to the listener, if there is one. Its failure is not the send's. */
  public static void tell(Properties session, TransportEvent event) {
    if (session.get(PROPERTY) instanceof TransportListener listener) {
      try {
        event.dispatch(listener);
      } catch (RuntimeException | Error e) {
        // A caller who caught it would take delivered mail for failed, and send it again.
        System.getLogger("io.github.dkim2j")
            .log(System.Logger.Level.WARNING, PROPERTY + " failed; the send is unaffected", e);
      }
    }
  }
}
