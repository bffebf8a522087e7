package io.github.dkim2j.transport;

import io.github.dkim2j.transport.route.SmtpProtocol;
import jakarta.mail.PasswordAuthentication;
import jakarta.mail.Session;
import jakarta.mail.URLName;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps passwords in the application's Session alone, so that it can change them. */
final class StoredPasswords {
  private StoredPasswords() {}

  /** Moves the password that {@code connect} has just learned. */
  static void handOver(Session overlay, Session application, URLName login) {
    PasswordAuthentication learned = overlay.getPasswordAuthentication(login);
    overlay.setPasswordAuthentication(login, null);
    if (learned != null && learned.getPassword() != null) {
      application.setPasswordAuthentication(login, learned);
    }
  }

  static @Nullable String find(
      Session application, SmtpProtocol protocol, URLName login, @Nullable String user) {
    for (String name : List.of(protocol.signingName(), protocol.plainName())) {
      PasswordAuthentication stored =
          application.getPasswordAuthentication(OverlaySession.rename(login, name));
      if (stored != null && Objects.equals(stored.getUserName(), user)) {
        return stored.getPassword();
      }
    }
    return null;
  }
}
