package io.github.dkim2j.transport.adapter;

import io.github.dkim2j.smtp.Reply;
import io.github.dkim2j.smtp.SmtpLink;
import jakarta.mail.MessagingException;
import java.io.IOException;
import java.io.OutputStream;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.jspecify.annotations.Nullable;

/** An {@code SMTPTransport}'s connection, as the engine needs it. */
final class TransportLink implements SmtpLink {
  /** Carries the mail library's own exception through the engine, to be thrown as it was. */
  static final class LibraryException extends IOException {
    private static final long serialVersionUID = 1L;

    private final MessagingException original;

    LibraryException(MessagingException original) {
      super(original.getMessage(), original);
      this.original = original;
    }

    MessagingException original() {
      return original;
    }
  }

  private final SMTPTransport transport;
  private final TransportAccess access;
  private @Nullable OutputStream output;

  TransportLink(SMTPTransport transport, TransportAccess access) {
    this.transport = transport;
    this.access = access;
  }

  @Override
  public boolean offers(String keyword) {
    return transport.supportsExtension(keyword);
  }

  @Override
  public OutputStream output() throws IOException {
    try {
      if (output == null) {
        output = access.output();
      }
      return output;
    } catch (MessagingException e) {
      throw new LibraryException(e);
    }
  }

  @Override
  public Reply read() throws IOException {
    try {
      return new Reply(access.readReply(), transport.getLastServerResponse());
    } catch (MessagingException e) {
      throw new LibraryException(e);
    }
  }

  @Override
  public void drop() {
    access.drop();
  }
}
