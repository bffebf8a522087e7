package io.github.dkim2j.cdi.configuration;

import io.github.dkim2j.transport.route.SmtpProtocol;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/** The names of Jakarta Mail's settings that say where to connect, and as whom. */
public final class ServerSettings {
  /** The protocols that a Session can be asked for in order to send. */
  private static final List<String> PROTOCOLS =
      Stream.of(SmtpProtocol.values())
          .flatMap(protocol -> Stream.of(protocol.signingName(), protocol.plainName()))
          .toList();

  private static final List<String> WELL_KNOWN =
      List.of(
          "host",
          "port",
          "user",
          "password",
          "from",
          "auth",
          "starttls.enable",
          "starttls.required",
          "ssl.enable",
          "socketFactory.class",
          "socketFactory.fallback",
          "socketFactory.port",
          "ssl.socketFactory.class",
          "ssl.socketFactory.port");

  private ServerSettings() {}

  /** Returns every name that a setting such as {@code host} can be given under. */
  public static List<String> names(String setting) {
    return Stream.concat(
            PROTOCOLS.stream().map(protocol -> "mail." + protocol + "." + setting),
            Stream.of("mail." + setting))
        .toList();
  }

  /** Returns a setting as one protocol sees it. */
  public static Optional<String> get(Properties properties, SmtpProtocol protocol, String setting) {
    return protocol
        .text(properties, setting)
        .or(() -> Optional.ofNullable(properties.getProperty("mail." + setting)));
  }

  static Stream<String> wellKnown() {
    return Stream.concat(
        Stream.of("mail.host", "mail.user", "mail.password", "mail.transport.protocol"),
        PROTOCOLS.stream()
            .flatMap(protocol -> WELL_KNOWN.stream().map(name -> "mail." + protocol + "." + name)));
  }
}
