package io.github.dkim2j.samples.quickstart;

import io.github.dkim2j.transport.Dkim2Mail;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.Properties;

/** An ordinary Jakarta Mail send. Only its settings are about DKIM2. */
public final class Invoice {
  private Invoice() {}

  /** Sends through the server that the properties name, with the keys in these files. */
  public static void send(Properties props, String ed25519File, String rsaFile)
      throws MessagingException {
    // snippet: quickstart
    props.setProperty("mail.dkim2.domain", "example.com");
    props.setProperty("mail.dkim2.selector", "ed1");
    props.setProperty("mail.dkim2.key", ed25519File);
    props.setProperty("mail.dkim2.keys.rsa.domain", "example.com");
    props.setProperty("mail.dkim2.keys.rsa.selector", "rsa1");
    props.setProperty("mail.dkim2.keys.rsa.key", rsaFile);
    props.setProperty("mail.dkim2.keys.rsa.use", "dkim1");
    Session session = Session.getInstance(Dkim2Mail.configure(props));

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
