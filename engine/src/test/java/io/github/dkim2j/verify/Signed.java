package io.github.dkim2j.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.TestKey;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Properties;

/** What our own signer makes of a message. */
record Signed(String octets, Envelope envelope) {
  static final List<String> PROFILES = List.of("ietf", "core", "rcpt");
  static final String REST = "To: bob@b.test\r\nSubject: Hello\r\n\r\n" + Mail.BODY;

  static Signed by(String profile) throws IOException {
    return by(profile, "ann@a.test");
  }

  static Signed by(String profile, String from) throws IOException {
    return first(
        signer(profile, "a.test")
            .sign(
                Mail.stream("From: " + from + "\r\n" + REST),
                Envelope.of("ann@a.test", "bob@b.test")));
  }

  /** Returns what b.test sends on, after it has replaced some text. */
  Signed forwarded(String profile, String old, String replacement) throws IOException {
    try (IncomingMessage received =
        IncomingMessage.read(Mail.verifier().build(), Mail.stream(octets), envelope)) {
      return first(
          signer(profile, "b.test")
              .forward(
                  received,
                  Mail.stream(octets.replace(old, replacement)),
                  Envelope.of("bob@b.test", "cy@c.test")));
    }
  }

  private static Dkim2Signer signer(String profile, String domain) {
    Properties settings = new Properties();
    settings.setProperty("mail.dkim2.profile", profile);
    settings.setProperty("mail.dkim2.on-unsignable", "fail");
    settings.setProperty("mail.dkim2.dkim1", "false");
    return Dkim2Signer.builder()
        .settings(settings)
        .clock(Mail.CLOCK)
        .keys(SigningKey.of(domain, "ed", TestKey.ED25519.pair().getPrivate()))
        .build();
  }

  private static Signed first(SignedMessage signed) throws IOException {
    try (signed) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      signed.copies().get(0).writeTo(out);
      return new Signed(out.toString(ISO_8859_1), signed.copies().get(0).envelope());
    }
  }

  Signed with(String otherOctets) {
    return new Signed(otherOctets, envelope);
  }

  Verification verify() throws IOException {
    return Mail.verifier().build().verify(Mail.stream(octets), envelope);
  }

  Verification verifyUnder(String keyRecord) throws IOException {
    return Mail.verifier()
        .dns((name, timeout) -> List.of(keyRecord))
        .build()
        .verify(Mail.stream(octets), envelope);
  }
}
