package io.github.dkim2j.frameworks;

import io.github.dkim2j.transport.Dkim2Mail;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;

/** Sends one message with the settings in the system properties. Any argument configures them. */
public final class ShadedApplication {
  private ShadedApplication() {}

  public static void main(String[] arguments) throws MessagingException {
    if (arguments.length > 0) {
      Dkim2Mail.configure(System.getProperties());
    }
    MimeMessage message = new MimeMessage(Session.getInstance(System.getProperties()));
    message.setFrom("shop@example.com");
    message.setRecipients(Message.RecipientType.TO, "bob@example.org");
    message.setRecipients(Message.RecipientType.BCC, "archive@example.com");
    message.setText("It is on its way.");
    Transport.send(message);
  }
}
