package io.github.dkim2j.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.SyntaxException;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.mime.MessageSource;
import io.github.dkim2j.transport.adapter.MailSend;
import jakarta.mail.Header;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a message that is being forwarded, in which the fields that were left alone keep their
 * octets. The mail library reads an 8-bit field as Latin-1, and after a save writes it as UTF-8.
 */
record OnwardOctets(IncomingMessage received, MimeMessage outgoing) implements MessageSource {
  @Override
  public void writeTo(OutputStream out) throws IOException {
    try {
      List<String> lines = Collections.list(outgoing.getAllHeaderLines());
      if (lines.stream().allMatch(Text::isAscii)) {
        MailSend.source(outgoing).writeTo(out);
        return;
      }
      Map<String, String> original = octetsByText();
      for (String line : lines) {
        out.write((original.getOrDefault(line, Text.toOctets(line)) + "\r\n").getBytes(ISO_8859_1));
      }
      // With every field left out, this writes the empty line and the body.
      outgoing.writeTo(
          out,
          Collections.list(outgoing.getAllHeaders()).stream()
              .map(Header::getName)
              .toArray(String[]::new));
    } catch (MessagingException e) {
      throw new IOException("the message cannot be written: " + e.getMessage(), e);
    }
  }

  /** Returns the received fields, under each text that the mail library may have made of them. */
  private Map<String, String> octetsByText() throws IOException {
    Map<String, String> fields = new HashMap<>();
    try {
      for (Field field :
          HeaderReader.read(new BufferedInputStream(received.open()), HeaderReader.DEFAULT_LIMIT)
              .fields()) {
        fields.put(field.octets(), field.octets());
        fields.put(new String(field.octets().getBytes(ISO_8859_1), UTF_8), field.octets());
      }
      return fields;
    } catch (SyntaxException e) {
      // Such a message did not verify, so no signature rests on these octets.
      return Map.of();
    }
  }
}
