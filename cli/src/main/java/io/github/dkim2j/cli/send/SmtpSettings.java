package io.github.dkim2j.cli.send;

import io.github.dkim2j.transport.Dkim2Mail;
import io.github.dkim2j.transport.route.Routing;
import io.github.dkim2j.transport.route.SmtpProtocol;
import jakarta.mail.Session;
import jakarta.mail.event.TransportListener;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** The connection settings among the properties, under the names that the transport reads. */
public final class SmtpSettings {
  private final Properties properties;
  private final SmtpProtocol protocol;

  public SmtpSettings(Properties properties) {
    this.properties = properties;
    this.protocol = Routing.strongest(properties);
  }

  /** A setting that is left blank in the file counts as absent. */
  public Optional<String> get(String name) {
    return Stream.of(protocol.signingProperty(name), protocol.plainProperty(name))
        .map(property -> properties.getProperty(property, "").strip())
        .filter(value -> !value.isEmpty())
        .findFirst();
  }

  /** As {@link #get}, for the names that Jakarta Mail also takes without a protocol. */
  Optional<String> getGeneral(String name) {
    return get(name)
        .or(() -> Optional.ofNullable(properties.getProperty("mail." + name)).map(String::strip));
  }

  boolean asksForImplicitTls() {
    return protocol.isImplicitTls(properties);
  }

  void set(String name, String value) {
    properties.setProperty(protocol.signingProperty(name), value);
  }

  void setDefault(String name, String value) {
    set(name, get(name).orElse(value));
  }

  /** Without this, a send that is left to the mail library would garble an address. */
  void allowUtf8() {
    properties.setProperty("mail.mime.allowutf8", "true");
  }

  Session session(TransportListener listener) {
    properties.put(Dkim2Mail.LISTENER, listener);
    // The mail library's trace would print the server's words and the message unescaped.
    properties.remove("mail.debug");
    return Session.getInstance(properties);
  }

  String transportName() {
    return protocol.signingName();
  }
}
