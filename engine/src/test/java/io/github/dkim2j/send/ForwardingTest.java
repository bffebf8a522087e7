package io.github.dkim2j.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.ForwardOption;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.UnverifiedException;
import io.github.dkim2j.Verification.Hop;
import io.github.dkim2j.Verification.Reason;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardingTest {
  private static final Envelope TO_READER = Envelope.of("bounces@list.test", "bob@reader.test");
  private static final UnaryOperator<String> UNCHANGED = UnaryOperator.identity();

  private final Dkim2Signer list = Post.host("list.test");

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aListDeclaresItsChangesInTheChainsOwnProfile(String profile) throws IOException {
    List<Post> copies =
        Post.written("profile=" + profile)
            .forwardAll(
                list,
                Post::asAList,
                Envelope.of("bounces@list.test", "bob@reader.test", "eve@reader.test"));

    assertThat(copies).hasSize(2);
    assertThat(copies.get(0).octets()).doesNotContain("eve@");
    for (Post copy : copies) {
      Hop hop = copy.hops().get(1);
      assertThat(copy.verify().profile()).contains(profile);
      assertThat(hop.changedHeaders()).contains("list-id", "subject").doesNotContain("from");
      assertThat(hop.changedBody()).isTrue();
      assertThat(hop.flags()).contains("exploded");
      assertThat(hop.envelope()).contains(copy.envelope());
    }
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 2"})
  void anUnchangedMessageGetsAnInstanceOnlyForEnvelopeHeaders(boolean readable, int instances)
      throws IOException {
    Post copy =
        Post.written()
            .forward(
                Post.host("list.test", "envelope-headers=" + readable),
                octets -> "X-Seen: yes\r\n" + octets,
                TO_READER);
    assertThat(copy.hops().get(1).flags()).isEmpty();
    assertThat(copy.octets().lines().filter(line -> line.startsWith("Message-Instance")))
        .hasSize(instances);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void theChainIsRestoredIfTheApplicationLeftItOut(String profile) throws IOException {
    Post copy =
        Post.written("profile=" + profile)
            .forward(list, octets -> Post.TEXT, TO_READER, ForwardOption.EXPLODED);
    assertThat(copy.hops()).extracting(Hop::domain).containsExactly("author.test", "list.test");
    assertThat(copy.hops().get(1).flags()).contains("exploded");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void leavingFromAnotherOfOurDomainsAddsABridge(String profile) throws IOException {
    Envelope onward = Envelope.of("bounces@out.test", "bob@reader.test");
    Post post = Post.written("profile=" + profile);

    List<Hop> hops =
        post.forward(Post.host(List.of("list.test", "out.test")), Post::asAList, onward).hops();

    assertThat(hops)
        .extracting(Hop::domain)
        .containsExactly("author.test", "list.test", "out.test");
    assertThat(hops.get(1).nextDomain().isPresent()).isEqualTo(profile.equals("ietf"));
    assertThatThrownBy(() -> post.forward(Post.host("out.test"), UNCHANGED, onward))
        .hasMessageContaining("no key for [list.test]");
  }

  @Test
  void earlierFieldsThatCameOnOneLongLineAreFolded() throws IOException {
    String[] lists = IntStream.range(0, 60).mapToObj(i -> i + "@list.test").toArray(String[]::new);
    String text = Post.TEXT.replace("To: ", "Cc: " + String.join(",\r\n ", lists) + "\r\nTo: ");
    Post unfolded =
        Post.signed(
                Post.host("author.test"),
                text + "a line to remove\r\n".repeat(100),
                Envelope.of("ann@author.test", lists))
            .forward(list, octets -> text, TO_READER)
            .edited(ForwardingTest::withChainOnSingleLines);
    assertThat(unfolded.octets().lines().filter(line -> line.length() > 998)).hasSize(2);

    Post copy =
        unfolded.forward(
            Post.host("reader.test"), UNCHANGED, Envelope.of("fwd@reader.test", "end@out.test"));

    assertThat(copy.hops()).hasSize(3);
    assertThat(copy.octets().lines()).allMatch(line -> line.length() <= 998);
  }

  private static String withChainOnSingleLines(String octets) {
    return Pattern.compile("(?m)^(DKIM2-Signature|Message-Instance):.*+(\r\n[ \t].*+)*+")
        .matcher(octets)
        .replaceAll(field -> field.group().replaceAll("\r\n[ \t]+", ""));
  }

  @Test
  void aNullSenderIsSignedByTheDomainOfArrival() throws IOException {
    assertThat(
            Post.written()
                .forward(list, UNCHANGED, Envelope.of("", "bob@reader.test"))
                .hops()
                .get(1)
                .domain())
        .isEqualTo("list.test");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ietf", "core"})
  void aNewFromMustBeOurs(String profile) throws IOException {
    Post post = Post.written("profile=" + profile);
    Dkim2Signer lenient = Post.host("list.test", "on-unsignable=send");
    assertThat(
            post.forward(
                    lenient,
                    octets -> octets.replace("From: ann@author.test", "From: talk@list.test"),
                    TO_READER)
                .hops()
                .get(1)
                .changedHeaders())
        .contains("from");
    assertThatThrownBy(
            () ->
                post.forward(
                    lenient, octets -> octets.replace("From: ann@", "From: boss@"), TO_READER))
        .hasMessageContaining("no key fits From domain author.test");
  }

  @Test
  void aBrokenChainIsNeverExtended() throws IOException {
    Post broken = Post.written().edited(octets -> octets + "PS\r\n");
    UnverifiedException refusal =
        catchThrowableOfType(
            UnverifiedException.class, () -> broken.forward(list, UNCHANGED, TO_READER));
    assertThat(refusal.reason()).isEqualTo(Reason.BODY_CHANGED);
    assertThat(refusal.isTemporary()).isFalse();

    Post restarted =
        broken.forward(
            list,
            octets -> octets.replace("From: ann@author.test", "From: talk@list.test"),
            TO_READER,
            ForwardOption.RESTART_IF_BROKEN);
    assertThat(restarted.hops()).extracting(Hop::domain).containsExactly("list.test");
  }

  @Test
  void unsignedMailIsNotSignedAsOursUnasked() {
    Post spoofed =
        new Post(
            Envelope.of("x@elsewhere.test", "talk@list.test"),
            "From: admin@list.test\r\n\r\nPay\r\n");
    assertThatThrownBy(() -> spoofed.forward(list, UNCHANGED, TO_READER))
        .isInstanceOf(UnverifiedException.class)
        .hasMessageContaining("No DKIM2 header fields");
  }

  @Test
  void aDnsFaultIsTemporaryEvenWhereARestartIsAllowed() throws IOException {
    Post post = Post.written();
    Dkim2Verifier offline =
        Dkim2Verifier.builder()
            .dns(
                (name, timeout) -> {
                  throw new IOException("SERVFAIL");
                })
            .build();
    try (IncomingMessage received =
        IncomingMessage.read(offline, Post.stream(post.octets()), post.envelope())) {
      UnverifiedException refusal =
          catchThrowableOfType(
              UnverifiedException.class,
              () ->
                  list.forward(
                      received, received.open(), TO_READER, ForwardOption.RESTART_IF_BROKEN));
      assertThat(refusal.isTemporary()).isTrue();
    }
  }

  @Test
  void nomodifyIsHonoured() throws IOException {
    Post post = Post.written("profile=core", "nomodify=true");
    assertThat(post.forward(list, UNCHANGED, TO_READER).hops()).hasSize(2);
    assertThatThrownBy(() -> post.forward(list, octets -> octets + "footer\r\n", TO_READER))
        .hasMessageContaining("nomodify");
    assertThatThrownBy(
            () -> post.forward(list, octets -> octets.replace("Plans", "[talk] Plans"), TO_READER))
        .hasMessageContaining("nomodify");
  }

  @Test
  void aNullRecipeIsWrittenOnlyOnRequest() throws IOException {
    String secrets =
        IntStream.range(0, 9000)
            .mapToObj(i -> "secret " + i + "\r\n")
            .collect(Collectors.joining());
    Post post =
        Post.signed(
            Post.host("author.test"),
            Post.TEXT + secrets,
            Envelope.of("ann@author.test", "talk@list.test"));
    UnaryOperator<String> redact = octets -> octets.replace(secrets, "");

    assertThatThrownBy(() -> post.forward(list, redact, TO_READER))
        .hasMessageContaining("would pass the 65536 octets");
    assertThat(post.forward(list, redact, TO_READER, ForwardOption.REDACT_BODY).verify().reason())
        .isEqualTo(Reason.NULL_RECIPE);
  }

  @Test
  void aLoopEndsBeforeVerifiersWouldRefuseTheChain() throws IOException {
    Post post = Post.written();
    Envelope loop = Envelope.of("bounces@list.test", "talk@list.test");
    for (int hops = 1; hops < 49; hops++) {
      post = post.forward(list, UNCHANGED, loop);
    }
    Post last = post;
    assertThat(last.hops()).hasSize(49);
    assertThatThrownBy(() -> last.forward(list, UNCHANGED, loop))
        .hasMessageContaining("probably in a loop");
  }

  @Property(seed = "21", tries = 150)
  void randomHeaderEditsVerifyOverThreeHops(@ForAll long seed, @ForAll boolean core)
      throws IOException {
    Random random = new Random(seed);
    List<String> values =
        List.of(
            "a",
            "b",
            "",
            "\"; new=\"x",
            "\u00ff \u00c3\u00bc",
            "long  word ".repeat(80) + "\r\n " + "\u00c3\u00bc".repeat(400));
    Supplier<String> fields =
        () ->
            random
                .ints(random.nextInt(5), 0, values.size())
                .mapToObj(i -> "References: " + values.get(i) + "\r\n")
                .collect(Collectors.joining());
    Post post =
        Post.signed(
            Post.host("author.test", core ? "profile=core" : "profile=ietf"),
            fields.get() + Post.TEXT,
            Envelope.of("ann@author.test", "talk@list.test"));
    for (int hop = 2; hop <= 3; hop++) {
      post =
          post.forward(
              list,
              octets -> fields.get() + Post.TEXT,
              Envelope.of("bounces@list.test", "talk@list.test"));
      assertThat(post.hops()).hasSize(hop);
      assertThat(post.octets().lines()).allMatch(line -> line.length() <= 998);
    }
  }
}
