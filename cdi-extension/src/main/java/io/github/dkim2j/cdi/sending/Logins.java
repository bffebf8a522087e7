package io.github.dkim2j.cdi.sending;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.cdi.configuration.ServerSettings;
import io.github.dkim2j.transport.route.SmtpProtocol;
import jakarta.mail.Authenticator;
import jakarta.mail.PasswordAuthentication;
import jakarta.mail.Session;
import jakarta.mail.URLName;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers with a configured password, or else with what the container's session knows. */
final class Logins extends Authenticator {
  private final Map<String, PasswordAuthentication> configured = new HashMap<>();
  private final Optional<Session> container;
  private final Predicate<String> allowedUser;

  /** Takes the passwords out of the properties, where anyone with the Session could print them. */
  Logins(Properties properties, Optional<Session> container, Predicate<String> allowedUser) {
    this.allowedUser = allowedUser;
    this.container = container;
    for (SmtpProtocol protocol : SmtpProtocol.values()) {
      Optional<String> user = ServerSettings.get(properties, protocol, "user");
      Optional<String> password = ServerSettings.get(properties, protocol, "password");
      if (user.isPresent() && password.isPresent()) {
        configured.put(
            protocol.plainName(), new PasswordAuthentication(user.get(), password.get()));
        properties.putIfAbsent(protocol.plainProperty("auth"), "true");
      }
    }
    for (String name : ServerSettings.names("password")) {
      if (properties.remove(name) != null && configured.isEmpty() && container.isEmpty()) {
        throw new Dkim2Exception(
            name + " is set: set " + name.replace("password", "user") + " too");
      }
    }
  }

  /**
   * Copies the passwords that the container has stored for the configured server. They cannot be
   * listed, so each name that Jakarta Mail would look under is tried.
   */
  void copyStoredPasswords(Session target) {
    if (container.isEmpty()) {
      return;
    }
    for (SmtpProtocol protocol : SmtpProtocol.values()) {
      if (!configured.containsKey(protocol.plainName())) {
        for (URLName place : places(target.getProperties(), protocol)) {
          target.setPasswordAuthentication(place, container.get().getPasswordAuthentication(place));
        }
      }
    }
  }

  private static List<URLName> places(Properties properties, SmtpProtocol protocol) {
    String host = ServerSettings.get(properties, protocol, "host").orElse(null);
    String user =
        ServerSettings.get(properties, protocol, "user").orElse(System.getProperty("user.name"));
    int port =
        ServerSettings.get(properties, protocol, "port")
            .filter(text -> text.matches("\\d{1,5}"))
            .map(Integer::valueOf)
            .orElse(-1);
    return Stream.of(protocol.signingName(), protocol.plainName())
        .flatMap(
            name ->
                Stream.of(-1, port).map(each -> new URLName(name, host, each, null, user, null)))
        .toList();
  }

  @Override
  protected @Nullable PasswordAuthentication getPasswordAuthentication() {
    PasswordAuthentication own = configured.get(getRequestingProtocol());
    return own != null
        ? own
        : container
            .map(this::ask)
            .filter(login -> allowedUser.test(login.getUserName()))
            .orElse(null);
  }

  private @Nullable PasswordAuthentication ask(Session session) {
    InetAddress site = getRequestingSite();
    String protocol = getRequestingProtocol();
    String user = getDefaultUserName();
    int port = getRequestingPort();
    PasswordAuthentication stored =
        site == null
            ? null
            : session.getPasswordAuthentication(
                new URLName(protocol, site.getHostAddress(), port, null, user, null));
    return stored != null
        ? stored
        : session.requestPasswordAuthentication(site, port, protocol, getRequestingPrompt(), user);
  }
}
