package io.github.dkim2j.milter.protocol;

import io.github.dkim2j.message.Body;
import java.io.IOException;
import java.util.Optional;

/** Decides about messages. It is called on many threads at once. */
public interface MailFilter {
  /** Returns a place for the body of this client's message, or empty to let it pass unread. */
  Optional<Body> admit(MtaClient client);

  /** Says, for the log, why a message has passed unread. */
  default String whyUnread() {
    return "passed unread";
  }

  /** Decides about a whole message. If this throws, the MTA defers it. */
  Disposition decide(HeldMessage message) throws IOException;

  /** Tells whether a message goes on as it is, if it is past a limit or cannot be spooled. */
  default boolean onlyObserves() {
    return false;
  }
}
