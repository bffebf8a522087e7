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
    try (FrozenMessage frozen = FrozenMessage.of(out -> out.write(message.getBytes(ISO_8859_1)))) {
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

  @Test
  void aCommentIsNotPartOfTheBoundary() throws IOException {
    assertThat(frozen("Content-Type: multipart/mixed; boundary=b(note)\n\n--b\n\n\u00e9\n--b--\n"))
        .endsWith("quoted-printable\r\n\r\n=E9\r\n--b--\r\n");
  }
}
