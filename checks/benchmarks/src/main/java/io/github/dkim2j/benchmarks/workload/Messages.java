package io.github.dkim2j.benchmarks.workload;

import jakarta.activation.DataHandler;
import jakarta.activation.DataSource;
import jakarta.mail.Message.RecipientType;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The messages, composed as an application would. Their content is the same in every run. */
public final class Messages {
  static final int MIB = 1 << 20;

  private static final List<String> WORDS =
      List.of("your", "invoice", "for", "the", "month", "is", "attached,", "and", "due", "soon.");

  private Messages() {}

  /** Returns 4 KiB of plain text. */
  static MimeMessage text() throws MessagingException {
    MimeMessage message = addressed();
    message.setText(prose(4096), "UTF-8");
    message.saveChanges();
    return message;
  }

  static MimeMessage textWithBcc(int count) throws MessagingException {
    return textWith(RecipientType.BCC, count);
  }

  static MimeMessage textWith(RecipientType type, int count) throws MessagingException {
    MimeMessage message = text();
    message.setRecipients(
        type,
        IntStream.range(0, count)
            .mapToObj(i -> "reader" + i + "@receiver.test")
            .collect(Collectors.joining(",")));
    return message;
  }

  /** Returns a few lines of text and this many octets of data in base64. */
  static MimeMessage attachment(int size) throws MessagingException {
    byte[] data = new byte[size];
    new Random(1).nextBytes(data);
    return attachment(new ByteArrayDataSource(data, "application/pdf"));
  }

  public static MimeMessage attachment(DataSource data) throws MessagingException {
    MimeBodyPart text = new MimeBodyPart();
    text.setText(prose(300), "UTF-8");
    MimeBodyPart file = new MimeBodyPart();
    file.setDataHandler(new DataHandler(data));
    file.setFileName("invoice.pdf");
    file.setHeader("Content-Transfer-Encoding", "base64");
    MimeMessage message = addressed();
    message.setContent(new MimeMultipart(text, file));
    message.saveChanges();
    return message;
  }

  /** Returns a message with an attachment, whose octets come to this size within one line. */
  static byte[] wireForm(int size) throws IOException, MessagingException {
    // A line of base64 takes 78 octets and holds 57.
    int lines = (size - octets(attachment(0)).length) / 78;
    return octets(attachment(57 * lines));
  }

  /** Returns the 4 KiB text under this many header fields, all of which a signature covers. */
  static byte[] withFields(int count) throws IOException, MessagingException {
    MimeMessage message = text();
    for (int i = Collections.list(message.getAllHeaderLines()).size(); i < count; i++) {
      message.addHeader("Note-" + i, prose(60).strip());
    }
    return octets(message);
  }

  static byte[] octets(MimeMessage message) throws IOException, MessagingException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    message.writeTo(out);
    return out.toByteArray();
  }

  private static MimeMessage addressed() throws MessagingException {
    MimeMessage message = new MimeMessage(Session.getInstance(new Properties()));
    message.setFrom("Billing <" + Fixtures.FROM + ">");
    message.setRecipients(RecipientType.TO, "A Customer <" + Fixtures.TO + ">");
    message.setSubject("Your invoice for December");
    return message;
  }

  private static String prose(int size) {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder();
    for (int lineStart = 0; text.length() < size - 3; ) {
      text.append(WORDS.get(random.nextInt(WORDS.size())));
      if (text.length() - lineStart > 64) {
        lineStart = text.append("\r\n").length();
      } else {
        text.append(' ');
      }
    }
    return text.substring(0, size - 3).strip() + ".\r\n";
  }
}
