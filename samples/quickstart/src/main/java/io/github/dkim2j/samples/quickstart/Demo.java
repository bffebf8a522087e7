package io.github.dkim2j.samples.quickstart;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Dns;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.receiver.Arrival;
import io.github.dkim2j.receiver.Dkim2Receiver;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;

/** Sends the {@link Invoice} to a server on loopback, and then abuses a copy of it in two ways. */
public final class Demo {
  private static final String SENDER = "billing@example.com";

  private Demo() {}

  public static void main(String[] args)
      throws GeneralSecurityException, IOException, MessagingException {
    DemoKey ed25519 = DemoKey.ed25519();
    DemoKey rsa = DemoKey.rsa();
    Map<String, List<String>> zone =
        Map.of(
            "ed1._domainkey.example.com", List.of(ed25519.dnsRecord()),
            "rsa1._domainkey.example.com", List.of(rsa.dnsRecord()));
    Dns dns = (name, timeout) -> zone.getOrDefault(name, List.of());
    List<String> delivered = new CopyOnWriteArrayList<>();
    try (Dkim2Receiver server =
        Dkim2Receiver.builder()
            .verifier(Dkim2Verifier.builder().dns(dns).build())
            .handler(
                arrival -> {
                  delivered.add(octets(arrival));
                  show(arrival, "accepted");
                })
            .onRefusal((arrival, reply) -> show(arrival, "refused with " + reply.substring(0, 3)))
            .start()) {
      System.out.println(
          "Made Ed25519 and RSA keys for example.com, and an SMTP server on loopback.");

      heading("One message to a To, a Cc and two Bcc, sent through dkim2smtp:");
      Path settings = Files.createTempFile("dkim2j", ".properties");
      try {
        Files.writeString(
            settings, ed25519.settings("ed1", "dkim2") + rsa.settings("rsa1", "dkim1"));
        Invoice.send(connection(server), settings.toString());
      } finally {
        Files.delete(settings);
      }
      String invoice = delivered.get(0);

      heading("The first copy, replayed to another address:");
      resend(server, invoice, "victim@example.net");

      heading("The first copy, with 100 EUR edited to 900 EUR:");
      resend(server, invoice.replace("100 EUR", "900 EUR"), "customer@example.net");
    }
  }

  private static Properties connection(Dkim2Receiver server) {
    Properties props = new Properties();
    props.setProperty("mail.smtp.host", InetAddress.getLoopbackAddress().getHostAddress());
    props.setProperty("mail.smtp.port", String.valueOf(server.port()));
    // These two save looking up this machine's name, which can take seconds.
    props.setProperty("mail.smtp.localhost", "app.example.com");
    props.setProperty("mail.from", SENDER);
    return props;
  }

  /** Sends through plain SMTP, as someone without the key must. */
  private static void resend(Dkim2Receiver server, String octets, String recipient)
      throws MessagingException {
    Session session = Session.getInstance(connection(server));
    MimeMessage message =
        new MimeMessage(session, new ByteArrayInputStream(octets.getBytes(ISO_8859_1)));
    try (Transport transport = session.getTransport("smtp")) {
      transport.connect();
      transport.sendMessage(message, InternetAddress.parse(recipient));
    } catch (SendFailedException e) {
      // The server's listener has shown a 550.
      if (!String.valueOf(e.getMessage()).startsWith("550 ")) {
        throw e;
      }
    }
  }

  private static String octets(Arrival arrival) throws IOException {
    try (InputStream in = arrival.copies().get(0).open()) {
      return new String(in.readAllBytes(), ISO_8859_1);
    }
  }

  private static void heading(String text) {
    System.out.printf("%n%s%n", text);
  }

  private static void show(Arrival arrival, String outcome) {
    Envelope envelope = arrival.envelope();
    System.out.printf(
        "  MAIL FROM %s%n    RCPT TO %s%n            %s, %s%n",
        envelope.mailFrom(),
        String.join(", ", envelope.recipients()),
        arrival.verification().result() + " (" + arrival.verification().reason() + ")",
        outcome);
  }
}
