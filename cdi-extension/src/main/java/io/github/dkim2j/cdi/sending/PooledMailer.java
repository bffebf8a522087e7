package io.github.dkim2j.cdi.sending;

import io.github.dkim2j.cdi.Dkim2Mailer;
import jakarta.mail.Address;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.List;

/** The mailer. A connection is checked before a send, so that nothing is retried after one. */
final class PooledMailer implements Dkim2Mailer {
  private final Session session;
  private final TransportPool pool;
  private final SendReporter reporter;

  PooledMailer(Session session, TransportPool pool, SendReporter reporter) {
    this.session = session;
    this.pool = pool;
    this.reporter = reporter;
  }

  @Override
  public MimeMessage newMessage() {
    return new MimeMessage(session);
  }

  @Override
  public void send(MimeMessage message) throws MessagingException {
    Address[] named = message.getAllRecipients();
    send(message, named == null ? List.of() : List.of(named));
  }

  @Override
  public void send(MimeMessage message, List<? extends Address> recipients)
      throws MessagingException {
    if (recipients.isEmpty()) {
      throw new SendFailedException("No recipient addresses");
    }
    message.saveChanges();
    Address[] addresses = recipients.toArray(new Address[0]);
    Transport transport = connect(message, addresses);
    try {
      transport.sendMessage(message, addresses);
    } catch (MessagingException | RuntimeException | Error e) {
      UsedTransports.close(transport);
      throw e;
    }
    pool.release(transport, reporter.transactions(transport));
  }

  private Transport connect(MimeMessage message, Address[] addresses) throws MessagingException {
    try {
      return pool.take();
    } catch (MessagingException | RuntimeException e) {
      reporter.notConnected(message, addresses);
      throw e;
    }
  }
}
