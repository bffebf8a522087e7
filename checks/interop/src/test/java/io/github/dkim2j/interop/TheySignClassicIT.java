package io.github.dkim2j.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.ClassicResult;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Received;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * We verify the classic signatures of dkimpy and Mail::DKIM, and judge each copy as dkimpy does.
 */
class TheySignClassicIT {
  /** One peer's way of signing. */
  record Signing(Peer peer, String selector, String forms) {
    String sign(String message) throws IOException {
      Path file = Scratch.write("unsigned.eml", message);
      Path key = Keys.folder().resolve(selector + ".pem");
      Verdict field =
          peer.ask(List.of("sign", file, key, "example.com", selector, forms), "", List.of());
      return new String(Base64.getDecoder().decode(field.detail()), ISO_8859_1) + message;
    }
  }

  /** A change, and the part of {@code c=} that forgives it if any does. */
  enum Damage {
    TRACE_ADDED("/", text -> "Received: by relay\r\n" + text),
    EMPTY_LINES_APPENDED("/", text -> text + "\r\n\r\n"),
    UNSIGNED_FIELD_ADDED("/", text -> text.replace("\r\nTo:", "\r\nX-Spam: no\r\nTo:")),
    REFOLDED("relaxed/", text -> text.replace("Subject: Invoice", "Subject:\r\n\tInvoice ")),
    NAME_IN_CAPITALS("relaxed/", text -> text.replace("\r\nTo:", "\r\nTO:")),
    SIGNATURE_REFOLDED("relaxed/", text -> text.replaceFirst("v=1; ", "v=1;\r\n ")),
    SPACE_IN_BODY("/relaxed", text -> text.replace("pay 100.", "pay \t100. ")),
    BLANK_LINE_APPENDED("/relaxed", text -> text + " \r\n"),
    BODY("none", text -> text.replace("pay 100", "pay 900")),
    LINE_INDENTED("none", text -> text.replace("Thanks", " Thanks")),
    LINE_APPENDED("none", text -> text + "P.S.\r\n"),
    BODY_REMOVED("none", text -> text.substring(0, text.indexOf("Hello"))),
    SUBJECT("none", text -> text.replace("Invoice", "Reminder")),
    FIELD_REMOVED("none", text -> text.replaceFirst("\r\nSubject:.*", "")),
    FIELD_ADDED_BELOW("none", text -> text.replace("\r\n\r\nHello", "\r\nSubject: x\r\n\r\nHello")),
    FROM_ADDED_ABOVE("none", text -> "From: eve@example.com\r\n" + text),
    TAG_ADDED("none", text -> text.replaceFirst("v=1;", "v=1; zz=1;")),
    LENGTH_ADDED("none", text -> text.replaceFirst("v=1;", "v=1; l=1;")),
    OTHER_DOMAIN("none", text -> text.replace("=example.com", "=example.net")),
    UNKNOWN_SELECTOR("none", text -> text.replaceFirst("\\ss=", " s=gone")),
    VERSION("none", text -> text.replaceFirst("v=1;", "v=2;"));

    private final String forgivenBy;

    @SuppressWarnings("ImmutableEnumChecker")
    private final UnaryOperator<String> edit;

    Damage(String forgivenBy, UnaryOperator<String> edit) {
      this.forgivenBy = forgivenBy;
      this.edit = edit;
    }
  }

  static Stream<Signing> signings() {
    return Stream.of("simple/simple", "simple/relaxed", "relaxed/simple", "relaxed/relaxed")
        .flatMap(
            forms ->
                Stream.of(
                    new Signing(Peer.DKIMPY, "rsa", forms),
                    new Signing(Peer.DKIMPY, "ed", forms),
                    new Signing(Peer.MAIL_DKIM, "rsa", forms)));
  }

  private static Received copy(String octets) {
    return Copies.of(octets, "app@example.com", List.of("to@example.net"));
  }

  private static List<ClassicResult> ours(String octets) throws IOException {
    Verification verdict = Verifiers.ours(copy(octets));
    assertThat(verdict.result()).isEqualTo(Verification.Result.NONE);
    return verdict.classicResults();
  }

  private static void assertBothSay(boolean pass, String octets, String what) throws IOException {
    assertThat(Peer.DKIMPY.verify(copy(octets)).passed())
        .as("dkimpy on %s:\n%s", what, octets)
        .isEqualTo(pass);
    List<ClassicResult> results = ours(octets);
    assertThat(results.stream().allMatch(each -> each.result() == Verification.Result.PASS))
        .as("%s on %s:\n%s", results, what, octets)
        .isEqualTo(pass);
  }

  @ParameterizedTest
  @MethodSource("signings")
  void eachDamageIsForgivenOrCaughtByBoth(Signing signing) throws IOException {
    String signed = signing.sign(TheySignIT.MESSAGE);
    assertBothSay(true, signed, "the original");
    for (Damage damage : Damage.values()) {
      String damaged = damage.edit.apply(signed);
      assertThat(damaged).as(damage.name()).isNotEqualTo(signed);
      assertBothSay(
          signing.forms().contains(damage.forgivenBy),
          damaged,
          damage.name().toLowerCase(Locale.ROOT));
    }
  }

  @ParameterizedTest
  @MethodSource("signings")
  void oddBodiesAndRandomMessagesPass(Signing signing) throws IOException {
    String header = TheySignIT.MESSAGE.substring(0, TheySignIT.MESSAGE.indexOf("Hello"));
    for (String body : List.of("", "\r\n\r\n", "no end", "a \t b \r\n \r\n", ".\r\n\u00ff\r\n")) {
      // In the simple form Mail::DKIM leaves out the final CRLF that RFC 6376 section 3.4.3 adds.
      boolean wrong =
          signing.peer() == Peer.MAIL_DKIM
              && signing.forms().endsWith("simple")
              && body.equals("no end");
      assertBothSay(!wrong, signing.sign(header + body), "an odd body");
    }
    for (int seed = 0; seed < 25; seed++) {
      RandomFile file = new RandomFile(new Dice(seed));
      String message =
          file.field("From", "app@example.com")
              + file.field("Subject", file.unstructured())
              + file.otherFields()
              + file.entity(0)
              + "\r\n";
      assertBothSay(true, signing.sign(message.replaceAll("\r\n|\r|\n", "\r\n")), "seed " + seed);
    }
  }

  @ParameterizedTest
  @MethodSource("signings")
  void aSecondSignatureLeavesTheFirstGood(Signing signing) throws IOException {
    String twice =
        signing.sign(new Signing(Peer.DKIMPY, "ed", "relaxed/simple").sign(TheySignIT.MESSAGE));
    assertBothSay(true, twice, "two signatures");
    assertThat(ours(twice))
        .map(each -> each.selector().orElseThrow())
        .containsExactly(signing.selector(), "ed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple/simple/l", "relaxed/relaxed/l"})
  void textAfterTheSignedLengthPassesDkimpyAndIsNeutralHere(String forms) throws IOException {
    String signed = new Signing(Peer.DKIMPY, "rsa", forms).sign(TheySignIT.MESSAGE);
    assertBothSay(true, signed + "\r\n", "all of the body");
    assertBothSay(false, signed.replace("100", "900"), "a change");

    assertThat(Peer.DKIMPY.verify(copy(signed + "P.S.\r\n")).passed()).isTrue();
    assertThat(ours(signed + "P.S.\r\n"))
        .map(ClassicResult::text)
        .containsExactly("NEUTRAL: DKIM-Signature l= leaves 6 octets of the body unsigned");
  }
}
