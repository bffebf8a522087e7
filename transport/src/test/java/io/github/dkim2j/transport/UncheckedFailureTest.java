package io.github.dkim2j.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.SpoolFiles;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import jakarta.activation.DataHandler;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.event.TransportAdapter;
import jakarta.mail.event.TransportEvent;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.util.ByteArrayDataSource;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever the application's own code throws, no path that spools leaves its file open. */
class UncheckedFailureTest {
  private static final String BODY = "A line of a long text\r\n".repeat(60_000);
  private static final byte[] LETTER =
      ("From: app@example.com\r\nTo: to@example.net\r\n\r\n" + BODY)
          .getBytes(StandardCharsets.US_ASCII);
  private static final Envelope ENVELOPE = Envelope.of("app@example.com", "to@example.net");
  private static final Envelope ONWARD = Envelope.of("list@example.net", "reader@example.org");

  enum Thrown {
    RUNTIME_EXCEPTION,
    ERROR
  }

  private final TestServer server = new TestServer();
  private final Properties properties = Sends.to(server.port());
  private long before;
  private long atFailure;

  @BeforeEach
  void countFiles() {
    assumeTrue(SpoolFiles.canBeCounted());
    before = SpoolFiles.open();
  }

  @AfterEach
  void stopServer() throws IOException {
    server.close();
  }

  /** Throws an Error, or returns an exception to throw. */
  private RuntimeException fault(Thrown thrown) {
    atFailure = SpoolFiles.open();
    if (thrown == Thrown.ERROR) {
      throw new NoClassDefFoundError("the application's fault");
    }
    return new IllegalStateException("the application's fault");
  }

  private void assertLeavesNoFile(ThrowingCallable call) {
    long held = SpoolFiles.open();
    atFailure = held;
    assertThatThrownBy(call).hasStackTraceContaining("the application's fault");
    assertThat(atFailure).as("files when it failed").isGreaterThan(held);
    assertThat(SpoolFiles.open()).as("files afterwards").isEqualTo(held);
  }

  private InputStream failingAtTheEnd(Thrown thrown) {
    return new SequenceInputStream(
        new ByteArrayInputStream(LETTER),
        new InputStream() {
          @Override
          public int read() {
            throw fault(thrown);
          }

          @Override
          public int read(byte[] target, int offset, int length) {
            throw fault(thrown);
          }
        });
  }

  /** Has a key for each domain. The keys fail at the nth signature, or the source itself at 0. */
  private KeySource failingAt(int nth, Thrown thrown) {
    AtomicInteger signatures = new AtomicInteger();
    return domain -> {
      if (nth == 0) {
        throw fault(thrown);
      }
      return List.of(
          new SigningKey() {
            @Override
            public String domain() {
              return domain;
            }

            @Override
            public String selector() {
              return "ed";
            }

            @Override
            public Algorithm algorithm() {
              return Algorithm.ED25519;
            }

            @Override
            public byte[] sign(byte[] data) throws GeneralSecurityException {
              if (signatures.incrementAndGet() == nth) {
                throw fault(thrown);
              }
              Signature signature = Signature.getInstance("Ed25519");
              signature.initSign(TestKey.ED25519.pair().getPrivate());
              signature.update(data);
              return signature.sign();
            }
          });
    };
  }

  private Dkim2Signer soundSigner() {
    return Dkim2Signer.builder().keySource(failingAt(-1, null)).build();
  }

  private MimeMessage signedLetter() throws IOException, MessagingException {
    ByteArrayOutputStream octets = new ByteArrayOutputStream();
    try (SignedMessage signed = soundSigner().sign(new ByteArrayInputStream(LETTER), ENVELOPE)) {
      signed.copies().get(0).writeTo(octets);
    }
    return new MimeMessage(null, new ByteArrayInputStream(octets.toByteArray()));
  }

  @ParameterizedTest
  @EnumSource
  void aKeySourceOrKeyThatThrows(Thrown thrown) throws Exception {
    MimeMessage letter = signedLetter();
    try (IncomingMessage received = Dkim2Mail.incoming(Sends.VERIFIER, letter, ENVELOPE)) {
      // The source, the classic signature, and that of a copy.
      for (int nth = 0; nth <= 2; nth++) {
        Dkim2Signer signer = Dkim2Signer.builder().keySource(failingAt(nth, thrown)).build();
        assertLeavesNoFile(() -> signer.sign(new ByteArrayInputStream(LETTER), ENVELOPE));

        Session session =
            Session.getInstance(Dkim2Mail.configure(properties, failingAt(nth, thrown)));
        assertLeavesNoFile(
            () -> Transport.send(new MimeMessage(session, new ByteArrayInputStream(LETTER))));
      }
      for (int nth = 0; nth <= 1; nth++) {
        Dkim2Signer signer = Dkim2Signer.builder().keySource(failingAt(nth, thrown)).build();
        assertLeavesNoFile(() -> signer.forward(received, received.open(), ONWARD));

        Session session =
            Session.getInstance(Dkim2Mail.configure(properties, failingAt(nth, thrown)));
        assertLeavesNoFile(
            () ->
                Transport.send(
                    Dkim2Mail.forward(session, received, letter, ONWARD.mailFrom()),
                    InternetAddress.parse("reader@example.org")));
      }
    }
    assertThat(server.received()).isEmpty();
    assertThat(SpoolFiles.open()).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource
  void aDataSourceThatThrows(Thrown thrown) throws Exception {
    Session session = Session.getInstance(Dkim2Mail.configure(Sends.addKey(properties)));
    for (String encoding : List.of("base64", "8bit")) {
      MimeMessage message = Sends.message(session);
      message.setDataHandler(
          new DataHandler(
              new ByteArrayDataSource(new byte[0], "application/octet-stream") {
                @Override
                public InputStream getInputStream() {
                  return failingAtTheEnd(thrown);
                }
              }));
      message.setHeader("Content-Transfer-Encoding", encoding);

      assertLeavesNoFile(() -> Transport.send(message));
      assertLeavesNoFile(() -> Dkim2Mail.verify(Sends.VERIFIER, message, ENVELOPE));
      assertLeavesNoFile(() -> Dkim2Mail.incoming(Sends.VERIFIER, message, ENVELOPE));
    }
    assertThat(server.received()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aStreamThatThrows(Thrown thrown) throws Exception {
    assertLeavesNoFile(() -> soundSigner().sign(failingAtTheEnd(thrown), ENVELOPE));
    assertLeavesNoFile(
        () -> IncomingMessage.read(Sends.VERIFIER, failingAtTheEnd(thrown), ENVELOPE));
    try (IncomingMessage received = Dkim2Mail.incoming(Sends.VERIFIER, signedLetter(), ENVELOPE)) {
      assertLeavesNoFile(() -> soundSigner().forward(received, failingAtTheEnd(thrown), ONWARD));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aListenerThatThrowsDoesNotFailTheSendEither(Thrown thrown) throws Exception {
    atFailure = -1;
    properties.put(
        Dkim2Mail.LISTENER,
        new TransportAdapter() {
          @Override
          public void messageDelivered(TransportEvent event) {
            throw fault(thrown);
          }
        });
    Session session = Session.getInstance(Dkim2Mail.configure(Sends.addKey(properties)));

    Transport.send(new MimeMessage(session, new ByteArrayInputStream(LETTER)));

    assertThat(atFailure).as("files when the listener ran").isEqualTo(before);
    Sends.onlyVerified(server);
  }

  @Test
  void anIncomingMessageIsSpooledOnce() throws Exception {
    AtomicLong whileVerifying = new AtomicLong();
    Dkim2Verifier verifier =
        Dkim2Verifier.builder()
            .dns(
                (name, timeout) -> {
                  whileVerifying.set(SpoolFiles.open());
                  return TestKey.txt(name);
                })
            .build();
    try (IncomingMessage received = Dkim2Mail.incoming(verifier, signedLetter(), ENVELOPE)) {
      assertThat(received.verification().result()).isEqualTo(Verification.Result.PASS);
    }
    assertThat(whileVerifying).hasValue(before + 1);
  }

  @Test
  void theMailLibrarysOwnExceptionIsThrownAsItWas() {
    MessagingException gone = new MessagingException("the folder is closed");
    MimeMessage message =
        new MimeMessage((Session) null) {
          @Override
          public void writeTo(OutputStream out) throws MessagingException {
            throw gone;
          }
        };
    assertThatThrownBy(() -> Dkim2Mail.incoming(Sends.VERIFIER, message, ENVELOPE)).isSameAs(gone);
    assertThatThrownBy(() -> Dkim2Mail.verify(Sends.VERIFIER, message, ENVELOPE)).isSameAs(gone);
  }
}
