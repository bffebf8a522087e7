package io.github.dkim2j.transport.provider;

import io.github.dkim2j.transport.SmtpStandIn;
import jakarta.mail.Provider;

/** Outranks Angus Mail's provider of {@code smtp}, which is only a default. */
public final class SmtpStandInProvider extends Provider {
  public SmtpStandInProvider() {
    super(Type.TRANSPORT, "smtp", Rivals.classFor("smtp", SmtpStandIn.class), "dkim2j", null);
  }
}
