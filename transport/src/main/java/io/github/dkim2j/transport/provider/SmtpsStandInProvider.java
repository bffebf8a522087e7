package io.github.dkim2j.transport.provider;

import io.github.dkim2j.transport.SmtpsStandIn;
import jakarta.mail.Provider;

/** Outranks Angus Mail's provider of {@code smtps}, which is only a default. */
public final class SmtpsStandInProvider extends Provider {
  public SmtpsStandInProvider() {
    super(Type.TRANSPORT, "smtps", Rivals.classFor("smtps", SmtpsStandIn.class), "dkim2j", null);
  }
}
