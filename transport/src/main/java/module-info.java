/** The {@code dkim2smtp} and {@code dkim2smtps} transports for Jakarta Mail. */
module io.github.dkim2j.transport {
  requires static micrometer.core;
  requires static org.jspecify;
  requires transitive io.github.dkim2j.engine;
  requires transitive jakarta.mail;
  requires transitive org.eclipse.angus.mail;

  exports io.github.dkim2j.transport;
  exports io.github.dkim2j.transport.adapter to
      io.github.dkim2j.cdi;
  exports io.github.dkim2j.transport.route to
      io.github.dkim2j.cdi;

  uses jakarta.mail.Provider;

  provides jakarta.mail.Provider with
      io.github.dkim2j.transport.Dkim2Provider,
      io.github.dkim2j.transport.Dkim2SslProvider,
      io.github.dkim2j.transport.provider.SmtpStandInProvider,
      io.github.dkim2j.transport.provider.SmtpsStandInProvider;
}
