package io.github.dkim2j.benchmarks.workload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.dkim2j.SigningKey;
import io.github.dkim2j.keys.Keys;
import io.github.dkim2j.message.Digests;
import io.github.dkim2j.message.OctetSink;
import io.github.dkim2j.testkit.TestKey;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;

/**
 * What no signed send can leave out: Jakarta Mail writes the message, it is hashed once, each key's
 * file is looked at, two signatures are made, and it leaves in two round trips. Nothing reads the
 * message, and the signatures go into no field.
 */
final class FloorSending extends OctetSink implements Operation {
  private static final byte[] ENVELOPE =
      ("MAIL FROM:<" + Fixtures.FROM + ">\r\nRCPT TO:<" + Fixtures.TO + ">\r\nDATA\r\n")
          .getBytes(US_ASCII);

  private final MimeMessage message;
  private final SigningKey dkim2 = Floors.key(TestKey.ED25519);
  private final SigningKey dkim1;
  private final Sink sink = new Sink();
  private final Socket socket = new Socket(InetAddress.getLoopbackAddress(), sink.port());
  private final BufferedReader replies =
      new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
  private final byte[] written = new byte[2 * Messages.MIB];
  private int size;

  FloorSending(MimeMessage message, TestKey dkim1) throws IOException {
    this.message = message;
    this.dkim1 = Floors.key(dkim1);
    socket.setTcpNoDelay(true);
    expect("220");
  }

  @Override
  public void write(int octet) {
    written[size++] = (byte) octet;
  }

  @Override
  public void write(byte[] octets, int offset, int length) {
    System.arraycopy(octets, offset, written, size, length);
    size += length;
  }

  @Override
  public Object run() throws IOException, MessagingException, GeneralSecurityException {
    size = 0;
    message.writeTo(this);
    MessageDigest digest = Digests.sha256();
    digest.update(written, 0, size);
    byte[] hash = digest.digest();
    SigningKey first = Keys.snapshot(dkim2);
    SigningKey second = dkim1.selector().equals(dkim2.selector()) ? first : dkim1;
    List<byte[]> signatures = List.of(first.sign(hash), second.sign(hash));
    socket.getOutputStream().write(ENVELOPE);
    expect("250", "250", "354");
    write(".\r\n".getBytes(US_ASCII));
    socket.getOutputStream().write(written, 0, size);
    expect("250");
    return signatures;
  }

  private void expect(String... codes) throws IOException {
    for (String code : codes) {
      String reply = replies.readLine();
      if (reply == null || !reply.startsWith(code)) {
        throw new IOException("expected " + code + ", but the server said " + reply);
      }
    }
  }

  @Override
  public void check() throws IOException, MessagingException, GeneralSecurityException {
    try (sink;
        socket) {
      sink.keep(0);
      run();
    }
    if (!Arrays.equals(sink.kept().get(0).content().toByteArray(), Messages.octets(message))) {
      throw new IllegalStateException("the message did not arrive whole");
    }
  }
}
