package io.github.dkim2j.samples.quickstart;

import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.Properties;

/** An ordinary Jakarta Mail send. Only its settings are about DKIM2. */
public final class Invoice {
  private Invoice() {}

  /** Sends through the server that the properties name, with the keys that this file names. */
  public static void send(Properties props, String settingsFile) throws MessagingException {
    // snippet: quickstart
    props.setProperty("mail.transport.protocol", "dkim2smtp");
    props.setProperty("mail.dkim2.config", settingsFile);
    Session session = Session.getInstance(props);

    MimeMessage message = new MimeMessage(session);
    message.setFrom("billing@example.com");
    message.setRecipients(Message.RecipientType.TO, "customer@example.net");
    message.setRecipients(Message.RecipientType.CC, "sales@example.net");
    message.setRecipients(Message.RecipientType.BCC, "audit@example.org, archive@example.org");
    message.setText("Please pay 100 EUR.");
    Transport.send(message);
    // end snippet
  }
}
