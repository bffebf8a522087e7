package io.github.dkim2j.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.settings.Settings;
import io.github.dkim2j.settings.SettingsReader;
import io.github.dkim2j.smtp.Reply;
import io.github.dkim2j.transport.adapter.FirstConnection;
import io.github.dkim2j.transport.adapter.MailSend;
import io.github.dkim2j.transport.adapter.SessionListener;
import io.github.dkim2j.transport.adapter.SmtpProperties;
import io.github.dkim2j.transport.adapter.SocketAccess;
import io.github.dkim2j.transport.adapter.TransportAccess;
import io.github.dkim2j.transport.route.Routing;
import io.github.dkim2j.transport.route.SmtpProtocol;
import jakarta.mail.Address;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.PasswordAuthentication;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.URLName;
import jakarta.mail.event.TransportEvent;
import jakarta.mail.event.TransportListener;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Vector;
import org.eclipse.angus.mail.smtp.SMTPOutputStream;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.jspecify.annotations.Nullable;

/**
 * {@code dkim2smtp}: an SMTP transport that signs, and gives each hidden recipient a transaction of
 * its own. It honours {@code mail.smtp.*}, with {@code mail.dkim2smtp.*} laid over them, and
 * reports with the exceptions and events of plain SMTP.
 *
 * <p>A bad {@code mail.dkim2.*} setting or key fails {@code connect}, and so does a setting that
 * would make the connection weaker than plain SMTP's. When some recipients have the message and
 * others do not, {@code sendMessage} throws a {@link SendFailedException} whose lists are exact.
 */
public sealed class Dkim2Transport extends SMTPTransport permits Dkim2SslTransport {
  private static final System.Logger LOG = System.getLogger("io.github.dkim2j");

  private final Session application;
  private final SmtpProtocol protocol;
  private final @Nullable String requestedProtocol;

  // The superclass delivers one event for each call of its own sendMessage, which we replace.
  @SuppressWarnings("JdkObsolete")
  private final Vector<TransportListener> listeners = new Vector<>();

  private @Nullable Settings settings;
  private @Nullable Reply shownReply;
  private Detour detour = Detour.NONE;
  private boolean extended;
  private boolean ownSocket;
  private @Nullable String greeting;
  private @Nullable Redial redial;
  private @Nullable FirstConnection firstConnection;

  /** The application's own {@code protocolConnect}, to be run again. */
  private interface Redial {
    boolean run() throws MessagingException;
  }

  /** The private parts of the superclass are reached through its own methods, by these detours. */
  private enum Detour {
    NONE,
    /** {@code data()} runs without talking to the server, only to give us its stream. */
    BORROW_STREAM,
    /** {@code sendMessage} meets an I/O error at once, and so closes the socket without QUIT. */
    DROP
  }

  /** Called by the {@link Session}. Under the name {@code smtps}, this class uses TLS too. */
  public Dkim2Transport(Session session, @Nullable URLName url) {
    this(session, url, SmtpProtocol.named(protocolOf(url)).orElse(SmtpProtocol.SMTP));
  }

  Dkim2Transport(Session session, @Nullable URLName url, SmtpProtocol protocol) {
    super(
        OverlaySession.over(session, protocol),
        OverlaySession.rename(url, protocol.plainName()),
        protocol.plainName(),
        protocol == SmtpProtocol.SMTPS);
    this.application = session;
    this.protocol = protocol;
    this.requestedProtocol = protocolOf(url);
  }

  private static @Nullable String protocolOf(@Nullable URLName url) {
    return url == null ? null : url.getProtocol();
  }

  @Override
  public synchronized void connect(
      @Nullable String host, int port, @Nullable String user, @Nullable String password)
      throws MessagingException {
    super.connect(host, port, user, password);
    PasswordAuthentication learned = session.getPasswordAuthentication(getURLName());
    // Only the application's Session keeps passwords, so that it can change them.
    session.setPasswordAuthentication(getURLName(), null);
    if (learned != null && learned.getPassword() != null) {
      application.setPasswordAuthentication(getURLName(), learned);
    }
  }

  @Override
  protected synchronized boolean protocolConnect(
      @Nullable String host, int port, @Nullable String user, @Nullable String password)
      throws MessagingException {
    // Not in the constructor: the Session hides the cause of an exception from there.
    try {
      settings = SettingsReader.read(application.getProperties());
    } catch (Dkim2Exception e) {
      throw new MessagingException(e.getMessage(), e);
    }
    Optional<String> objection = Routing.objection(application, protocol, requestedProtocol);
    if (objection.isPresent()) {
      throw new MessagingException(objection.get());
    }
    String secret = password != null ? password : storedPassword(user);
    redial = () -> super.protocolConnect(host, port, user, secret);
    greeting = null;
    boolean connected = redial.run();
    firstConnection = FirstConnection.of(this, Objects.toString(greeting, ""), !ownSocket);
    return connected;
  }

  @Override
  public synchronized void connect(Socket socket) throws MessagingException {
    ownSocket = true;
    try {
      super.connect(socket);
    } finally {
      ownSocket = false;
    }
  }

  @Override
  protected void notifyConnectionListeners(int type) {
    if (detour != Detour.DROP) {
      super.notifyConnectionListeners(type);
    }
  }

  private @Nullable String storedPassword(@Nullable String user) {
    for (String name : List.of(protocol.signingName(), protocol.plainName())) {
      PasswordAuthentication stored =
          application.getPasswordAuthentication(OverlaySession.rename(getURLName(), name));
      if (stored != null && Objects.equals(stored.getUserName(), user)) {
        return stored.getPassword();
      }
    }
    return null;
  }

  @Override
  public synchronized void sendMessage(Message message, Address[] addresses)
      throws MessagingException {
    checkConnected();
    new MailSend(
            this, new SuperclassAccess(), session, protocol.plainName(), requireNonNull(settings))
        .send(message, addresses);
  }

  /**
   * Closes the connection. A failed QUIT is not thrown: it would hide how the send itself ended.
   */
  @Override
  public synchronized void close() {
    try {
      super.close();
    } catch (MessagingException e) {
      LOG.log(System.Logger.Level.DEBUG, "QUIT failed", e);
    }
  }

  @Override
  public synchronized void addTransportListener(TransportListener listener) {
    listeners.add(listener);
  }

  @Override
  public synchronized void removeTransportListener(TransportListener listener) {
    listeners.remove(listener);
  }

  @Override
  public synchronized String getLastServerResponse() {
    return shownReply != null ? shownReply.text() : super.getLastServerResponse();
  }

  @Override
  public synchronized int getLastReturnCode() {
    return shownReply != null ? shownReply.code() : super.getLastReturnCode();
  }

  @Override
  protected boolean ehlo(@Nullable String domain) throws MessagingException {
    extended = super.ehlo(domain);
    return extended;
  }

  /** After a refused EHLO, the superclass still lists what an earlier connection offered. */
  @Override
  public boolean supportsExtension(String keyword) {
    return extended && super.supportsExtension(keyword);
  }

  @Override
  protected void mailFrom() throws MessagingException {
    throw new MessagingException("dropping the connection", new IOException());
  }

  @Override
  protected void sendCommand(String command) throws MessagingException {
    if (detour == Detour.NONE) {
      super.sendCommand(command);
    }
  }

  @Override
  protected int readServerResponse() throws MessagingException {
    shownReply = null;
    int code = detour == Detour.BORROW_STREAM ? 354 : super.readServerResponse();
    if (greeting == null) {
      greeting = super.getLastServerResponse();
    }
    return code;
  }

  /** The protected side of this transport, for the time of one send. */
  private final class SuperclassAccess implements TransportAccess {
    @Override
    public int readReply() throws MessagingException {
      return readServerResponse();
    }

    @Override
    public OutputStream output() throws MessagingException {
      Optional<OutputStream> direct = SocketAccess.output(Dkim2Transport.this);
      if (direct.isPresent()) {
        return direct.get();
      }
      detour = Detour.BORROW_STREAM;
      try {
        boolean utf8 = SmtpProperties.isTrue(session, "mail.mime.allowutf8");
        return new UnstuffedOutput(
            (SMTPOutputStream) data(), Dkim2Transport.this::sendCommand, utf8 ? UTF_8 : ISO_8859_1);
      } finally {
        detour = Detour.NONE;
      }
    }

    @Override
    public void drop() {
      detour = Detour.DROP;
      try {
        Dkim2Transport.super.sendMessage(
            new MimeMessage(session), new Address[] {new InternetAddress()});
      } catch (MessagingException | IllegalStateException expected) {
        // Either way, the socket is closed now.
      } finally {
        detour = Detour.NONE;
        setConnected(true);
      }
    }

    @Override
    public FirstConnection firstConnection() {
      return requireNonNull(firstConnection);
    }

    @Override
    public boolean reopen() throws MessagingException {
      // A failed attempt would otherwise close the transport, with an event.
      setConnected(false);
      try {
        return requireNonNull(redial).run();
      } finally {
        setConnected(true);
      }
    }

    @Override
    public void showReply(Reply reply) {
      shownReply = reply;
    }

    @Override
    public void announce(TransportEvent event) {
      if (!listeners.isEmpty()) {
        queueEvent(event, listeners);
      }
      SessionListener.tell(application.getProperties(), event);
    }
  }
}
