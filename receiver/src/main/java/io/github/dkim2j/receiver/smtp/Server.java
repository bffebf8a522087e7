package io.github.dkim2j.receiver.smtp;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.subethamail.smtp.server.SMTPServer;

/** A running SMTP server. */
public final class Server {
  private final Gate gate = new Gate();
  private final Listener listener;
  private final CommandRouter commands;
  private final SMTPServer smtp;

  /** Starts to listen. */
  public Server(ListenerSettings settings, Intake intake) throws IOException {
    Listener listener = new Listener(settings.idleTimeout());
    this.listener = listener;
    commands = new CommandRouter(session -> new SmtpSession(session, settings, intake, gate));
    smtp =
        SMTPServer.port(settings.address().getPort())
            .bindAddress(settings.address().getAddress())
            .serverSocketFactory(() -> listener)
            .backlog(Math.max(128, settings.maxConnections()))
            .hostName(settings.hostname())
            .softwareName("dkim2j")
            .serverThreadName("dkim2j-receiver")
            .maxConnections(settings.maxConnections())
            .connectionTimeout((int) settings.idleTimeout().toMillis(), TimeUnit.MILLISECONDS)
            .sessionHandler(commands)
            .build();
    commands.installIn(smtp.getCommandHandler());
    try {
      smtp.start();
    } catch (RuntimeException e) {
      listener.close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException(
          "cannot listen on %s port %s: %s"
              .formatted(
                  settings.address().getHostString(),
                  settings.address().getPort(),
                  cause.getMessage()),
          cause);
    }
  }

  public int port() {
    return smtp.getPortAllocated();
  }

  /** Waits until each message that has been handed over is answered, and then hangs up. */
  public void stop() {
    if (commands.isServing()) {
      throw new IllegalStateException(
          "close() waits for the handlers, so a handler cannot call it; use another thread");
    }
    gate.shut();
    listener.hangUp();
    smtp.stop();
  }
}
