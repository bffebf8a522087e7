package io.github.dkim2j.transport.route;

import io.github.dkim2j.transport.adapter.SmtpProperties;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Jakarta Mail's two ways to send. Each has a plain name and ours, and settings under both. */
public enum SmtpProtocol {
  /** In the clear, unless its settings ask for TLS. */
  SMTP("smtp"),
  /** TLS from the first octet. */
  SMTPS("smtps");

  private final String plainName;

  SmtpProtocol(String plainName) {
    this.plainName = plainName;
  }

  /** Returns the protocol that has this name, plain or ours. */
  public static Optional<SmtpProtocol> named(@Nullable String name) {
    String bare = name == null ? "" : name.strip();
    return Stream.of(values())
        .filter(protocol -> bare.equals(protocol.plainName) || bare.equals(protocol.signingName()))
        .findFirst();
  }

  public static boolean isSmtps(@Nullable String name) {
    return named(name).equals(Optional.of(SMTPS));
  }

  public String plainName() {
    return plainName;
  }

  public String signingName() {
    return "dkim2" + plainName;
  }

  /** Returns the full name of a setting such as {@code host}, as the mail library has it. */
  public String plainProperty(String setting) {
    return "mail." + plainName + "." + setting;
  }

  public String signingProperty(String setting) {
    return "mail." + signingName() + "." + setting;
  }

  /** Returns a setting as the transport sees it: ours, unless that would waive a safeguard. */
  public @Nullable Object setting(Properties properties, String setting) {
    return Safeguards.combine(setting, plain(properties), signing(properties));
  }

  /** As {@link #setting}, for one that is text. */
  public Optional<String> text(Properties properties, String setting) {
    return setting(properties, setting) instanceof String text
        ? Optional.of(text)
        : Optional.empty();
  }

  /** Tells whether a connection begins with the TLS handshake. */
  public boolean isImplicitTls(Properties properties) {
    return this == SMTPS || SmtpProperties.isTrue(setting(properties, "ssl.enable"));
  }

  /** Tells whether a connection fails rather than go without TLS. */
  boolean requiresTls(Properties properties) {
    return isImplicitTls(properties)
        || SmtpProperties.isTrue(setting(properties, "starttls.required"));
  }

  /** Says how a setting under our name would loosen one under the plain name, if any would. */
  Optional<String> conflict(Properties properties) {
    return Safeguards.conflict(plain(properties), signing(properties))
        .map(
            conflict ->
                signingProperty(conflict.loosening())
                    + " could weaken what "
                    + plainProperty(conflict.limit())
                    + " asks for: remove one of them");
  }

  private Safeguards.Layer plain(Properties properties) {
    return setting ->
        setting.equals("ssl.enable") && Routing.isTlsClass(properties.getProperty(classProperty()))
            ? "true"
            : SmtpProperties.lookUp(properties, plainProperty(setting));
  }

  private Safeguards.Layer signing(Properties properties) {
    return setting -> SmtpProperties.lookUp(properties, signingProperty(setting));
  }

  String classProperty() {
    return plainProperty("class");
  }
}
