package io.github.dkim2j.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Making a message safe for relays changes neither its parts nor its addresses. */
class StructureTest {
  private static String frozen(String message) throws IOException {
    try (FrozenMessage frozen =
        FrozenMessage.of(out -> out.write(message.getBytes(ISO_8859_1)), FreezeRules.STRICT)) {
      return new String(frozen.header().toBytes(), ISO_8859_1)
          + "\r\n"
          + new String(frozen.body().open().readAllBytes(), ISO_8859_1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "--b\nContent-Transfer-Encoding: base64\n\n",
        "--b\nContent-Transfer-Encoding: quoted-printable\n\n",
        "--b\n\n\0"
      })
  void breakingALongLineNeverMakesABoundary(String before) throws IOException {
    for (int length = 1000; length < 1080; length++) {
      String message =
          "Content-Type: multipart/mixed; boundary=b\n\n"
              + before
              + "x".repeat(length)
              + "--b\n--b--\n";
      assertThat(frozen(message).lines().filter("--b"::equals)).hasSize(before.isEmpty() ? 0 : 1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "To | (\")\"c,d\"@b.test,",
        "To | (a(\\)\"))\"c;(d\"@b.test,",
        "To | \"c\\\",d\"@b.test,",
        "References | <a,b;c@b.test>"
      })
  void foldingAListLeavesEachMemberWhole(String name, String member) throws IOException {
    String field = frozen(name + ": " + member.repeat(100) + "\n\n");
    assertThat(field.replace("\r\n", "").replace(member, "").strip()).isEqualTo(name + ":");
  }

  /** A relay rewrites the label 8bit, and so breaks the signature, even over no content. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Content-Transfer-Encoding: 8bit",
        "Content-Transfer-Encoding: binary\n",
        "Content-Type: message/rfc822\n\nContent-Transfer-Encoding: 8bit\n",
        "Content-Type: multipart/mixed; boundary=b\n\n--b\nContent-Transfer-Encoding: 8bit\n--b--\n"
      })
  void aHeaderWithoutContentIsLabelledSevenBitToo(String message) throws IOException {
    assertThat(frozen(message))
        .contains("Content-Transfer-Encoding: 7bit")
        .doesNotContain("8bit", "binary");
  }

  private static String attached(String label, String text) {
    String encoding = label.isEmpty() ? "" : "Content-Transfer-Encoding: " + label + "\n";
    return """
        Content-Type: multipart/mixed; boundary=a
        %1$s
        --a
        Content-Type: multipart/mixed; boundary=b
        %1$s
        --b
        Content-Type: message/rfc822
        %1$s
        DKIM-Signature: v=1

        %2$s
        --b--
        --a
        Content-Type: message/rfc822
        Content-Transfer-Encoding: 8bit

        Content-Type: text/plain

        \u00e9
        --a--
        """
        .formatted(encoding, text);
  }

  @ParameterizedTest
  @CsvSource({
    "8bit, \u00e9, 8bit 8bit 8bit",
    "binary, \u00e9, binary binary binary",
    "7bit, \u00e9, 8bit 8bit 8bit",
    "'', \u00e9, 8bit",
    "8bit, e, 7bit 7bit 7bit"
  })
  void theLabelsAroundSignedContentTellTheTruth(String label, String text, String expected)
      throws IOException {
    String message = frozen(attached(label, text));

    assertThat(
            message
                .lines()
                .filter(line -> line.startsWith("Content-Transfer-Encoding: "))
                .map(line -> line.substring(line.indexOf(' ') + 1)))
        .containsExactly((expected + " 7bit quoted-printable").split(" ", -1));
    assertThat(message)
        .contains("\r\n\r\nDKIM-Signature: v=1\r\n\r\n" + text + "\r\n--b--\r\n--a\r\n")
        .endsWith("=E9\r\n--a--\r\n");
  }

  @ParameterizedTest
  @CsvSource({"DKIM-Signature, 8bit", "Comments, 7bit"})
  void anEightBitHeaderCountsOnlyInASignedMessage(String name, String label) throws IOException {
    assertThat(
            frozen(
                "Content-Type: message/rfc822\nContent-Transfer-Encoding: 8bit\n\n"
                    + name
                    + ": \u00e9\n\ntext\n"))
        .contains("Content-Transfer-Encoding: " + label + "\r\n");
  }

  @Test
  void aCommentIsNotPartOfTheBoundary() throws IOException {
    assertThat(frozen("Content-Type: multipart/mixed; boundary=b(note)\n\n--b\n\n\u00e9\n--b--\n"))
        .endsWith("quoted-printable\r\n\r\n=E9\r\n--b--\r\n");
  }
}
