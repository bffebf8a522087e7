package io.github.dkim2j.cli.send;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.cli.files.MessageFile;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetHeaders;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import org.eclipse.angus.mail.smtp.SMTPMessage;
import org.eclipse.angus.mail.smtp.SMTPOutputStream;
import org.jspecify.annotations.Nullable;

/** Gives the transport a file's own octets. */
final class Verbatim extends SMTPMessage {
  private static final String[] WITHHELD = {"Bcc", "Resent-Bcc", "X-BCC", "Content-Length"};

  private final MessageFile file;

  Verbatim(Session session, MessageFile file) throws IOException {
    super(session);
    this.file = file;
    this.headers = readHeader(new BufferedInputStream(file.open()));
  }

  private static InternetHeaders readHeader(InputStream in) throws IOException {
    try {
      return new InternetHeaders(in);
    } catch (MessagingException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Signing removes Bcc. In the other modes this writes to the server, and must do so itself. */
  @Override
  public void writeTo(OutputStream out, String @Nullable [] ignored) throws IOException {
    InputStream in = new BufferedInputStream(file.open());
    if (out instanceof SMTPOutputStream) {
      for (String line : Collections.list(readHeader(in).getNonMatchingHeaderLines(WITHHELD))) {
        out.write((line + "\r\n").getBytes(ISO_8859_1));
      }
      out.write(new byte[] {'\r', '\n'});
    }
    in.transferTo(out);
  }
}
