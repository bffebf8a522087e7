package io.github.dkim2j.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.testkit.Grammar;
import io.github.dkim2j.testkit.Received;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** dkim2j as one hop, octets in and octets out. */
final class OurSigner {
  private static final Dkim2Signer SIGNER =
      Dkim2Signer.builder().settings(Keys.settings("ed")).build();

  private OurSigner() {}

  static Received sign(String octets, String mailFrom, String recipient) throws IOException {
    return copies(SIGNER.sign(stream(octets), Envelope.of(mailFrom, recipient))).get(0);
  }

  static Received sign(Bounce bounce) throws IOException {
    return copies(SIGNER.sign(bounce.open(), bounce.envelope())).get(0);
  }

  static Received forward(
      Received arrived, String octets, String mailFrom, String recipient, ForwardOption... options)
      throws IOException {
    try (IncomingMessage incoming = Verifiers.incoming(arrived)) {
      Envelope envelope = Envelope.of(mailFrom, recipient);
      return copies(SIGNER.forward(incoming, stream(octets), envelope, options)).get(0);
    }
  }

  private static InputStream stream(String octets) {
    return new ByteArrayInputStream(octets.getBytes(ISO_8859_1));
  }

  private static List<Received> copies(SignedMessage signed) throws IOException {
    try (signed) {
      List<Received> copies = new ArrayList<>();
      for (SignedMessage.Copy copy : signed.copies()) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        copy.writeTo(octets);
        Envelope envelope = copy.envelope();
        copies.add(
            Copies.of(
                Grammar.check(octets.toString(ISO_8859_1)),
                envelope.mailFrom(),
                envelope.recipients()));
      }
      return copies;
    }
  }
}
