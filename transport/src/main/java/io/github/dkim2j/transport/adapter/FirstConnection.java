package io.github.dkim2j.transport.adapter;

import io.github.dkim2j.smtp.ConnectionUse;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.angus.mail.smtp.SMTPTransport;

/**
 * The connection that the application opened, which any that replaces it must match.
 *
 * @param keywords those without which a send would lose its login or its parameters
 */
public record FirstConnection(boolean tls, List<String> keywords, ConnectionUse use) {

  /**
   * Describes a connected transport.
   *
   * @param dialled false if the application brought its own socket, which cannot be opened again
   */
  public static FirstConnection of(SMTPTransport transport, String greeting, boolean dialled) {
    return new FirstConnection(
        transport.isSSL(),
        Stream.of("AUTH", "DSN", "SMTPUTF8").filter(transport::supportsExtension).toList(),
        new ConnectionUse(greeting, dialled));
  }
}
