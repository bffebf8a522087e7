package io.github.dkim2j.transport;

import io.github.dkim2j.message.Spool;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The octets of a received message, as a stream. A message can only write itself, so reading needs
 * a spool. A caller that has its own gets the octets straight from {@link #transferTo}.
 */
final class ReceivedOctets extends InputStream {
  /** Work on the octets. */
  interface OctetReader<T> {
    T read(InputStream octets) throws IOException;
  }

  /** Carries the mail library's own exception through the reader. */
  private static final class UnreadableMessageException extends IOException {
    private static final long serialVersionUID = 1L;

    private final MessagingException original;

    UnreadableMessageException(MessagingException original) {
      super(original);
      this.original = original;
    }
  }

  private final MimeMessage message;
  private final Spool spool = new Spool();
  private @Nullable InputStream unread;

  private ReceivedOctets(MimeMessage message) {
    this.message = message;
  }

  static <T> T read(MimeMessage message, OctetReader<T> reader) throws MessagingException {
    try (InputStream octets = new ReceivedOctets(message)) {
      return reader.read(octets);
    } catch (UnreadableMessageException e) {
      throw e.original;
    } catch (IOException e) {
      throw new MessagingException("the message could not be read", e);
    }
  }

  @Override
  public int read() throws IOException {
    return spooled().read();
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    return spooled().read(target, offset, length);
  }

  private InputStream spooled() throws IOException {
    if (unread == null) {
      writeTo(spool);
      unread = spool.open();
    }
    return unread;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    if (unread == null && out instanceof Spool target) {
      long before = target.size();
      unread = nullInputStream();
      writeTo(target);
      return target.size() - before;
    }
    return spooled().transferTo(out);
  }

  /** For a message from IMAP, {@code writeTo} copies what the server holds, without parsing it. */
  private void writeTo(Spool target) throws IOException {
    try {
      message.writeTo(target);
    } catch (MessagingException e) {
      throw new UnreadableMessageException(e);
    }
  }

  @Override
  public void close() {
    spool.close();
  }
}
