package io.github.dkim2j.receiver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.message.Digests;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.testkit.Grammar;
import io.github.dkim2j.testkit.TestKey;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.Signature;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A message with its envelope. */
record Letter(Envelope envelope, String octets) {
  static final String TEXT = "From: ann@a.test\r\nTo: bob@b.test\r\nSubject: Hi\r\n\r\nHello\r\n";

  static Letter unsigned(String octets) {
    return new Letter(Envelope.of("ann@a.test", "bob@b.test"), octets);
  }

  static Letter signed() throws IOException {
    return signed(Map.of(), TEXT, "bob@b.test").get(0);
  }

  /** Returns the copies that a.test sends, with these mail.dkim2 settings. */
  static List<Letter> signed(Map<String, String> settings, String text, String... recipients)
      throws IOException {
    Properties properties = keyOf("a.test");
    settings.forEach((name, value) -> properties.setProperty("mail.dkim2." + name, value));
    Dkim2Signer signer = Dkim2Signer.builder().settings(properties).build();
    return copiesOf(signer.sign(unsigned(text).open(), Envelope.of("ann@a.test", recipients)));
  }

  static List<Letter> copiesOf(SignedMessage signed) throws IOException {
    try (signed) {
      List<Letter> letters = new ArrayList<>();
      for (SignedMessage.Copy copy : signed.copies()) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        copy.writeTo(out);
        letters.add(new Letter(copy.envelope(), Grammar.check(out.toString(ISO_8859_1))));
      }
      return letters;
    }
  }

  static Properties keyOf(String domain) {
    Properties properties = new Properties();
    properties.setProperty("mail.dkim2.domain", domain);
    properties.setProperty("mail.dkim2.selector", TestKey.ED25519.selector());
    properties.setProperty("mail.dkim2.key", TestKey.ED25519.pem());
    return properties;
  }

  InputStream open() {
    return new ByteArrayInputStream(octets.getBytes(ISO_8859_1));
  }

  Letter edited(String from, String to) {
    assertThat(octets).contains(from);
    return new Letter(envelope, octets.replace(from, to));
  }

  /** Returns the copies that an honest hop sends, which has the keys of these domains. */
  List<Letter> relayed(List<String> domains, UnaryOperator<String> edit, Envelope onward)
      throws IOException {
    SigningKey[] keys =
        domains.stream()
            .map(domain -> SigningKey.of(domain, "ed", TestKey.ED25519.pair().getPrivate()))
            .toArray(SigningKey[]::new);
    try (IncomingMessage received = IncomingMessage.read(Site.VERIFIER, open(), envelope)) {
      InputStream outgoing = unsigned(edit.apply(octets)).open();
      return copiesOf(Dkim2Signer.builder().keys(keys).build().forward(received, outgoing, onward));
    }
  }

  /** Returns what an alias in this domain sends to one address. */
  Letter aliased(String domain, String recipient) throws IOException {
    return relayed(List.of(domain), text -> text, Envelope.of("alias@" + domain, recipient)).get(0);
  }

  /** Returns the same octets under another recipient. */
  Letter redirected(String recipient) {
    return new Letter(Envelope.of(envelope.mailFrom(), recipient), octets);
  }

  Letter forwarded(String domain, String... recipients) throws Exception {
    return hop(domain, "", recipients);
  }

  Letter exploded(String domain, String... recipients) throws Exception {
    return hop(domain, " f=exploded;", recipients);
  }

  Letter handedOver(String domain, String next) throws Exception {
    return new Letter(envelope, signature("d=" + domain + "; nd=" + next + ";") + octets);
  }

  private Letter hop(String domain, String flags, String... recipients) throws Exception {
    Envelope next = Envelope.of("relay@" + domain, recipients);
    String paths = Stream.of(recipients).map(Letter::path).collect(Collectors.joining(","));
    String tags = "d=%s; mf=%s; rt=%s;%s".formatted(domain, path(next.mailFrom()), paths, flags);
    return new Letter(next, signature(tags) + octets);
  }

  private static String path(String address) {
    return Base64.getEncoder().encodeToString(("<" + address + ">").getBytes(UTF_8));
  }

  /** Signs an ietf hop by hand, since a replayer follows none of a forwarder's rules. */
  private String signature(String tags) throws Exception {
    Header header = HeaderReader.read(open(), HeaderReader.DEFAULT_LIMIT);
    List<Field> chain = new ArrayList<>(header.all("DKIM2-Signature"));
    Field own =
        Field.of(
            "DKIM2-Signature",
            "i=%d; m=1; t=%d; %s s=ed:ed25519-sha256:"
                .formatted(chain.size() + 1, Instant.now().getEpochSecond(), tags));
    chain.add(0, own);
    chain.addAll(header.all("Message-Instance"));
    Collections.reverse(chain);
    String text =
        chain.stream()
            .map(field -> field.key() + ":" + Text.squeeze(field.value()) + "\r\n")
            .collect(Collectors.joining());
    Signature signer = Signature.getInstance("Ed25519");
    signer.initSign(TestKey.ED25519.pair().getPrivate());
    signer.update(Digests.sha256().digest(text.getBytes(ISO_8859_1)));
    return own.octets() + Base64.getEncoder().encodeToString(signer.sign()) + "\r\n";
  }
}
