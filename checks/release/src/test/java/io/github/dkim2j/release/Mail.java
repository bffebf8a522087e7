package io.github.dkim2j.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.SignedMessage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A message and its envelope, stored as {@code NAME.eml} and {@code NAME.envelope}. The latter has
 * the sender and then each recipient on a line, in angle brackets.
 *
 * @param octets one octet in each char
 */
record Mail(String octets, String sender, List<String> recipients) {
  static Mail read(Path name) throws IOException {
    List<String> paths =
        Files.readAllLines(Path.of(name + ".envelope")).stream()
            .map(line -> line.substring(1, line.length() - 1))
            .toList();
    String octets = Files.readString(Path.of(name + ".eml"), ISO_8859_1);
    return new Mail(octets, paths.get(0), paths.subList(1, paths.size()));
  }

  void write(Path name) throws IOException {
    Files.writeString(Path.of(name + ".eml"), octets, ISO_8859_1);
    Files.write(
        Path.of(name + ".envelope"),
        Stream.concat(Stream.of(sender), recipients.stream()).map(a -> "<" + a + ">").toList());
  }

  Envelope envelope() {
    return Envelope.of(sender, recipients);
  }

  InputStream open() {
    return new ByteArrayInputStream(octets.getBytes(ISO_8859_1));
  }

  Mail from(String newSender, String... newRecipients) {
    return new Mail(octets, newSender, List.of(newRecipients));
  }

  Mail replace(String text, String replacement) {
    assertThat(octets).contains(text);
    return new Mail(octets.replace(text, replacement), sender, recipients);
  }

  IncomingMessage arrive(Dkim2Verifier verifier) throws IOException {
    return IncomingMessage.read(verifier, open(), envelope());
  }

  Mail sign(Dkim2Signer signer) throws IOException {
    return onlyCopy(signer.sign(open(), envelope()));
  }

  Mail forward(Dkim2Verifier verifier, Dkim2Signer signer, Mail onward) throws IOException {
    try (IncomingMessage received = arrive(verifier)) {
      return onlyCopy(signer.forward(received, onward.open(), onward.envelope()));
    }
  }

  private static Mail onlyCopy(SignedMessage signed) throws IOException {
    try (signed) {
      assertThat(signed.copies()).hasSize(1);
      SignedMessage.Copy copy = signed.copies().get(0);
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      copy.writeTo(out);
      Envelope envelope = copy.envelope();
      return new Mail(out.toString(ISO_8859_1), envelope.mailFrom(), envelope.recipients());
    }
  }
}
