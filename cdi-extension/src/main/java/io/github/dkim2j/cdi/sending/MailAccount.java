package io.github.dkim2j.cdi.sending;

import io.github.dkim2j.cdi.Dkim2Mailer;
import io.github.dkim2j.cdi.SendReport;
import io.github.dkim2j.cdi.configuration.Configuration;
import jakarta.mail.Session;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;

/** The Session and the mailer of one configuration. */
public final class MailAccount implements AutoCloseable {
  private final UsedTransports connections = new UsedTransports();
  private final Session session;
  private final TransportPool pool;
  private final Dkim2Mailer mailer;

  /**
   * Checks the settings and loads the keys. It opens no connection.
   *
   * @param properties become the Session's own
   * @param observers must not throw
   */
  public MailAccount(
      Configuration configuration,
      Properties properties,
      Optional<Session> container,
      Consumer<SendReport> observers) {
    SendReporter reporter = new SendReporter(configuration.name(), observers, connections);
    session = SigningSession.of(configuration, properties, container, reporter);
    pool = new TransportPool(session, System::nanoTime, Duration.ofSeconds(5));
    mailer = new PooledMailer(session, pool, reporter);
  }

  public Session session() {
    return session;
  }

  public Dkim2Mailer mailer() {
    return mailer;
  }

  @Override
  public void close() {
    connections.closeAll(pool.shut());
  }
}
