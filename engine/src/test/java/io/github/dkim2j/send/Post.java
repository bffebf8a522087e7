package io.github.dkim2j.send;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.SignedMessage;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Grammar;
import io.github.dkim2j.testkit.TestKey;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.function.UnaryOperator;

/** A message in transit between hosts that all have the test key, and what they can do with it. */
record Post(Envelope envelope, String octets) {
  static final Dkim2Verifier VERIFIER =
      Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).build();
  static final String TEXT =
      "From: ann@author.test\r\nTo: talk@list.test\r\nSubject: Plans\r\nMessage-ID: <1@author.test>\r\n\r\nFirst line\r\nSecond line\r\n";

  /** Makes a verifier that lets this domain replace a body without a recipe. */
  static Dkim2Verifier trusting(String domain) {
    return Dkim2Verifier.builder()
        .dns((name, timeout) -> TestKey.txt(name))
        .trustNullRecipesFrom(domain)
        .build();
  }

  /** Makes a host that has keys for these domains, and these settings as {@code name=value}. */
  static Dkim2Signer host(List<String> domains, String... settings) {
    Properties properties = new Properties();
    for (String setting : settings) {
      properties.setProperty(
          "mail.dkim2." + setting.substring(0, setting.indexOf('=')),
          setting.substring(setting.indexOf('=') + 1));
    }
    SigningKey[] keys =
        domains.stream()
            .map(domain -> SigningKey.of(domain, "ed", TestKey.ED25519.pair().getPrivate()))
            .toArray(SigningKey[]::new);
    return Dkim2Signer.builder().settings(properties).keys(keys).build();
  }

  static Dkim2Signer host(String domain, String... settings) {
    return host(List.of(domain), settings);
  }

  /** Returns the usual message, as its author sent it to the list. */
  static Post written(String... settings) throws IOException {
    return signed(
        host("author.test", settings), TEXT, Envelope.of("ann@author.test", "talk@list.test"));
  }

  static Post signed(Dkim2Signer host, String text, Envelope envelope) throws IOException {
    return copies(host.sign(stream(text), envelope)).get(0);
  }

  static Post signed(Dkim2Signer host, Bounce bounce) throws IOException {
    return copies(host.sign(bounce.open(), bounce.envelope())).get(0);
  }

  static InputStream stream(String octets) {
    return new ByteArrayInputStream(octets.getBytes(ISO_8859_1));
  }

  private static List<Post> copies(SignedMessage signed) throws IOException {
    try (signed) {
      List<Post> posts = new ArrayList<>();
      for (SignedMessage.Copy copy : signed.copies()) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        copy.writeTo(out);
        posts.add(new Post(copy.envelope(), Grammar.check(out.toString(ISO_8859_1))));
      }
      return posts;
    }
  }

  IncomingMessage incoming() throws IOException {
    return incoming(VERIFIER);
  }

  IncomingMessage incoming(Dkim2Verifier verifier) throws IOException {
    return IncomingMessage.read(verifier, stream(octets), envelope);
  }

  Verification verify() throws IOException {
    return VERIFIER.verify(stream(octets), envelope);
  }

  /** Asserts a pass, and returns the hops. */
  List<Verification.Hop> hops() throws IOException {
    Verification verification = verify();
    assertThat(verification.reason())
        .as(verification.text())
        .isEqualTo(Verification.Reason.VERIFIED);
    return verification.hops();
  }

  Post edited(UnaryOperator<String> edit) {
    return new Post(envelope, edit.apply(octets));
  }

  List<Post> forwardAll(
      Dkim2Signer host, UnaryOperator<String> edit, Envelope onward, ForwardOption... options)
      throws IOException {
    return forwardAll(VERIFIER, host, edit, onward, options);
  }

  List<Post> forwardAll(
      Dkim2Verifier verifier,
      Dkim2Signer host,
      UnaryOperator<String> edit,
      Envelope onward,
      ForwardOption... options)
      throws IOException {
    try (IncomingMessage received = incoming(verifier)) {
      return copies(host.forward(received, stream(edit.apply(octets)), onward, options));
    }
  }

  Post forward(
      Dkim2Signer host, UnaryOperator<String> edit, Envelope onward, ForwardOption... options)
      throws IOException {
    return forwardAll(host, edit, onward, options).get(0);
  }

  static String asAList(String octets) {
    return "List-Id: <talk.list.test>\r\n"
        + octets.replace("Subject: ", "Subject: [talk] ")
        + "-- \r\nThe talk list\r\n";
  }
}
