package io.github.dkim2j.agent.applications.smtp;

import jakarta.mail.Address;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.URLName;

/** Another library's transport, as Geronimo and GNU JavaMail have, with nothing of Sun's inside. */
public final class SMTPTransport extends Transport {
  public SMTPTransport(Session session, URLName url) {
    super(session, url);
  }

  @Override
  protected boolean protocolConnect(String host, int port, String user, String password) {
    return true;
  }

  @Override
  public void sendMessage(Message message, Address[] addresses) {
    System.out.println("the other library has " + addresses.length + " recipients");
  }

  @Override
  public synchronized void close() throws MessagingException {
    throw new MessagingException("its own failure");
  }
}
