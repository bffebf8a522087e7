package io.github.dkim2j.smtp;

import io.github.dkim2j.message.Domain;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** What a connection has carried, over all its sends, of the things that servers limit. */
public final class ConnectionUse {
  final boolean exim;
  final boolean renewable;
  final Set<Optional<Domain>> domains = new HashSet<>();
  int mails;
  int messages;
  boolean open = true;

  /** Whether it has carried more than plain SMTP would have, so that a refusal may be our doing. */
  boolean worn;

  /**
   * Starts the account of a connection that the application has opened.
   *
   * @param renewable whether {@link SmtpLink#reconnect} can replace it
   */
  public ConnectionUse(String greeting, boolean renewable) {
    this.exim = greeting.contains(" Exim ");
    this.renewable = renewable;
  }

  /** Tells whether the connection has a socket: one that was dropped has none. */
  public boolean isOpen() {
    return open;
  }

  /** Tells whether the connection has yet to carry a copy. */
  public boolean isUnused() {
    return messages == 0;
  }

  void renewed() {
    domains.clear();
    mails = 0;
    messages = 0;
    open = true;
    worn = false;
  }
}
