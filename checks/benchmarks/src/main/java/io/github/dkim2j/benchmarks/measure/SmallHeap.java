package io.github.dkim2j.benchmarks.measure;

import io.github.dkim2j.benchmarks.workload.Fixtures;
import io.github.dkim2j.benchmarks.workload.Mailer;
import io.github.dkim2j.benchmarks.workload.Messages;
import io.github.dkim2j.benchmarks.workload.Signatures;
import io.github.dkim2j.benchmarks.workload.Sink;
import jakarta.activation.FileDataSource;
import jakarta.mail.MessagingException;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Random;

/**
 * The first send of a JVM with a 64 MB heap: a message of 200 MB, signed or by plain Angus Mail.
 */
public record SmallHeap(Signatures signatures) implements Measurement {
  private static final int MESSAGE_SIZE = 200 << 20;
  private static final Path ATTACHMENT = Fixtures.FOLDER.resolve("attachment.bin");

  @Override
  public Sampler start() {
    return this::send;
  }

  private double send() throws IOException, GeneralSecurityException {
    writeAttachment();
    try (Sink sink = new Sink()) {
      sink.keep(MESSAGE_SIZE + (1 << 20));
      String output =
          Programs.java(
              List.of("-Xmx64m"), SmallHeap.class, signatures.name(), String.valueOf(sink.port()));
      Sink.Copy copy = sink.kept().get(0);
      if (copy.content().size() < MESSAGE_SIZE) {
        throw new IllegalStateException("only " + copy.content().size() + " octets arrived");
      }
      signatures.check(copy.content().toByteArray(), copy.envelope());
      return Programs.nanoseconds("send", output);
    } finally {
      Files.delete(ATTACHMENT);
    }
  }

  private static void writeAttachment() throws IOException {
    // In base64 these octets become 1,000 lines of 78.
    byte[] block = new byte[57_000];
    new Random(1).nextBytes(block);
    try (OutputStream out = Files.newOutputStream(ATTACHMENT)) {
      for (int size = 0; size < MESSAGE_SIZE; size += 78_000) {
        out.write(block);
      }
    }
  }

  public static void main(String[] arguments) throws MessagingException {
    Signatures signatures = Signatures.valueOf(arguments[0]);
    Mailer mailer = signatures == Signatures.NONE ? Mailer.angus() : Mailer.dkim2j(signatures);
    MimeMessage message = Messages.attachment(new FileDataSource(ATTACHMENT.toFile()));
    try (Transport transport = mailer.connect(Integer.parseInt(arguments[1]))) {
      long start = System.nanoTime();
      transport.sendMessage(message, message.getAllRecipients());
      System.out.println("send " + (System.nanoTime() - start) + " ns/op");
    }
  }
}
