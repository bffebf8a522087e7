package io.github.dkim2j.ietf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Dns;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.Verification;
import io.github.dkim2j.Verification.Reason;
import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.chain.Outgoing;
import io.github.dkim2j.chain.Place;
import io.github.dkim2j.chain.Recipient;
import io.github.dkim2j.chain.SignatureOptions;
import io.github.dkim2j.chain.Stamper;
import io.github.dkim2j.chain.Tags;
import io.github.dkim2j.keys.NewKey;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.keys.Signatory;
import io.github.dkim2j.message.Body;
import io.github.dkim2j.message.Digests;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.Spool;
import io.github.dkim2j.recipe.HeaderUndo;
import io.github.dkim2j.testkit.Grammar;
import io.github.dkim2j.testkit.Outside;
import io.github.dkim2j.testkit.TestKey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Signature;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IetfProfileTest {
  private static final String HEADER =
      "From: ann@a.test\r\nX-Mailer: x\r\nDate: now\r\nCc: b\r\nCc: a\r\n";
  private static final String BODY = "Hello\r\n";
  private static final SigningKey ED = key(TestKey.ED25519);
  private static final SigningKey RSA = key(TestKey.RSA);

  private static SigningKey key(TestKey key) {
    return SigningKey.of("a.test", key.selector(), key.pair().getPrivate());
  }

  private static Stamper.Stamp stamp(SignatureOptions options, List<String> to, SigningKey... keys)
      throws Exception {
    try (Body body = new Body(new Spool())) {
      body.write(BODY.getBytes(ISO_8859_1));
      Outgoing message =
          new Outgoing(
              HeaderReader.read(new ByteArrayInputStream(HEADER.getBytes(ISO_8859_1)), 1000),
              body,
              Mailbox.of("ann@a.test"),
              Stream.of(keys).map(Signatory::of).toList(),
              Instant.now(),
              options,
              Optional.empty());
      List<Recipient> recipients =
          to.stream().map(each -> new Recipient(Mailbox.of(each), false)).toList();
      Stamper.Stamp stamp = new IetfProfile().prepare(message).stamp(recipients, true);
      Grammar.check(octets(stamp));
      return stamp;
    }
  }

  private static String octets(Stamper.Stamp stamp) {
    return new String(new Header(stamp.fields()).toBytes(), ISO_8859_1) + HEADER + "\r\n" + BODY;
  }

  private static Verification verify(Stamper.Stamp stamp, Envelope envelope, Dns dns)
      throws IOException {
    return Dkim2Verifier.builder()
        .dns(dns)
        .build()
        .verify(new ByteArrayInputStream(octets(stamp).getBytes(ISO_8859_1)), envelope);
  }

  private static Verification verify(Stamper.Stamp stamp, Envelope envelope) throws IOException {
    return verify(stamp, envelope, (name, timeout) -> TestKey.txt(name));
  }

  @Test
  void aHundredRecipientsFoldIntoShortLines() throws Exception {
    List<String> to =
        IntStream.range(0, 100).mapToObj(i -> "\u00fcser" + i + "@b\u00fccher.test").toList();
    Stamper.Stamp stamp = stamp(SignatureOptions.DEFAULTS, to, ED, RSA);
    assertThat(octets(stamp).lines()).allMatch(line -> line.length() <= 78 && !line.equals(" "));
    assertThat(stamp.fields()).hasSize(103);
    assertThat(verify(stamp, Envelope.of("ann@a.test", to)).reason()).isEqualTo(Reason.VERIFIED);
  }

  @Test
  void theHashAndSignatureAreThoseThatTheDraftDescribes() throws Exception {
    List<Field> fields = stamp(SignatureOptions.DEFAULTS, List.of("bob@b.test"), RSA).fields();
    String hashed =
        """
        cc:a\r
        cc:b\r
        date:now\r
        dkim2-sig-mf:i=1; addr=ann@a.test\r
        dkim2-sig-rt:i=1; v=1; addr=bob@b.test\r
        from:ann@a.test\r
        """;
    String instance = "m=1;h=sha256:" + sha256(hashed) + ":" + sha256(BODY) + ";";
    assertThat(fields.get(1).value()).isEqualToIgnoringWhitespace(instance);
    String signature = fields.get(0).value().replaceAll("\\s", "");
    int value = signature.lastIndexOf(':') + 1;
    Signature jdk = Signature.getInstance("SHA256withRSA");
    jdk.initVerify(TestKey.RSA.pair().getPublic());
    jdk.update(
        ("message-instance:"
                + instance
                + "\r\ndkim2-signature:"
                + signature.substring(0, value)
                + ";\r\n")
            .getBytes(ISO_8859_1));
    assertThat(
            jdk.verify(
                Base64.getDecoder().decode(signature.substring(value, signature.length() - 1))))
        .isTrue();
  }

  private static String sha256(String octets) {
    return Base64.getEncoder().encodeToString(Digests.sha256().digest(octets.getBytes(ISO_8859_1)));
  }

  @Test
  void optionsAddANonceAndFeedbackAndDropTheReadableEnvelope() throws Exception {
    SignatureOptions options =
        new SignatureOptions(
            false, true, Optional.of("order:7"), false, false, Optional.empty(), false);
    Stamper.Stamp stamp = stamp(options, List.of("bob@b.test"), ED);
    assertThat(stamp.fields())
        .map(Field::name)
        .containsExactly("DKIM2-Signature", "Message-Instance");
    Verification verdict = verify(stamp, Envelope.of("ann@a.test", "bob@b.test"));
    assertThat(verdict.reason()).isEqualTo(Reason.VERIFIED);
    assertThat(verdict.hops().get(0).nonce()).contains("order:7");
    assertThat(verdict.hops().get(0).flags()).containsExactly("feedback");
  }

  @Test
  void mlDsaIsAnAlternativeThatVerifiesOnItsOwn() throws Exception {
    SigningKey pq = SigningKey.load("a.test", "pq", NewKey.pem(SigningKey.Algorithm.MLDSA44), null);
    Stamper.Stamp stamp = stamp(SignatureOptions.DEFAULTS, List.of("bob@b.test"), pq, ED, RSA);
    assertThat(stamp.fields().get(0).value().replaceAll("\\s", ""))
        .containsPattern("s=ed:ed25519-sha256:[^,|]+,rsa:rsa-sha256:[^,|]+\\|pq:mldsa44:[^,|]+;");
    String record = Publication.of(pq).orElseThrow().text();
    Dns onlyMlDsa = (name, timeout) -> name.startsWith("pq.") ? List.of(record) : List.of();
    Envelope envelope = Envelope.of("ann@a.test", "bob@b.test");
    assertThat(verify(stamp, envelope, onlyMlDsa).reason()).isEqualTo(Reason.VERIFIED);
    List<Field> altered = new ArrayList<>(stamp.fields());
    altered.set(0, altered.get(0).withValue(altered.get(0).value() + " x=1"));
    assertThat(verify(new Stamper.Stamp(altered, Map.of()), envelope, onlyMlDsa).reason())
        .isEqualTo(Reason.BAD_SIGNATURE);
  }

  @Test
  void aRecipientProofMayBeAbsentButNotWrong() throws Exception {
    Stamper.Stamp stamp =
        stamp(SignatureOptions.DEFAULTS, List.of("bob@b.test", "cy@b.test"), RSA, ED);
    String bobs = stamp.parameters().get(Mailbox.of("bob@b.test"));
    Envelope envelope = Envelope.of("ann@a.test", "bob@b.test", "cy@b.test");
    assertThat(
            verify(
                    stamp,
                    envelope.withParameters(
                        Map.of("bob@b.test", bobs, "cy@b.test", "NOTIFY=NEVER")))
                .reason())
        .isEqualTo(Reason.VERIFIED);
    for (String wrong : List.of(bobs, "DKIM2RCPT=junk")) {
      assertThat(verify(stamp, envelope.withParameters(Map.of("cy@b.test", wrong))).reason())
          .isEqualTo(Reason.INVALID_RECIPIENT_PROOF);
    }
  }

  /** These are refused for their addresses, so their recipes are followed here directly. */
  @ParameterizedTest
  @ValueSource(
      strings = {"3hop-dup-headers", "body-footer", "dup-headers", "header-add", "header-replace"})
  void recipesOfOtherImplementationsUndoToTheirRecordedHashes(String name) throws Exception {
    Path file = Outside.shared("vectors/peers/multihop-" + name + ".eml");
    InputStream in = new ByteArrayInputStream(Files.readAllBytes(file));
    Header header = HeaderReader.read(in, HeaderReader.DEFAULT_LIMIT);
    List<Instance> instances = new ArrayList<>();
    for (Field field : header.all(IetfProfile.INSTANCE)) {
      int number = Tags.parse(new Place(name, 0), field).ordinal("m");
      instances.add(Instance.parse(number, field, Limits.DEFAULTS, 0));
    }
    instances.sort(Comparator.comparing(Instance::number));
    assertThat(instances).hasSizeGreaterThan(1);
    BodyVersions bodies = new BodyVersions(instances);
    in.transferTo(bodies.input());
    bodies.finish();
    List<Field> fields = HashedFields.sorted(header.fields());
    for (int number = instances.size(); number >= 1; number--) {
      Instance instance = instances.get(number - 1);
      Instance.Hashes recorded = instance.hashes().members().get(0);
      assertThat(sha256(new String(Field.relaxedLines(fields), ISO_8859_1)))
          .isEqualTo(recorded.header());
      assertThat(bodies.hash(number, HashAlgorithm.SHA256)).contains(recorded.body());
      fields = HeaderUndo.apply(instance.recipe(), fields, HeaderReader.DEFAULT_LIMIT);
    }
  }
}
