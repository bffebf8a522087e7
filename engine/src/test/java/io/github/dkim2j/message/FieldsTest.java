package io.github.dkim2j.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldsTest {
  private static Header read(String octets, int limit) throws Exception {
    return HeaderReader.read(new ByteArrayInputStream(octets.getBytes(ISO_8859_1)), limit);
  }

  @Test
  void theRelaxedFormIsThatOfRfc6376() throws Exception {
    assertThat(read("A: X\r\nB : Y\t\r\n\tZ  \r\n\r\nbody", 100).fields())
        .extracting(Field::relaxed)
        .containsExactly("a:X", "b:Y Z");
  }

  @Test
  void aLineThatIsNoFieldIsShownSafely() {
    assertThatThrownBy(() -> read("A: X\r\nno\u001bcolon\r\n", 100))
        .hasMessage("\"no\\x1Bcolon\" is not a header field");
  }

  @Test
  void aHeaderPastTheLimitIsRefused() {
    assertThatThrownBy(() -> read("A: X\r\n".repeat(20), 100))
        .isInstanceOf(HeaderReader.TooLargeException.class);
  }

  @Test
  void theLimitCountsAllButTheLastLineEnds() throws Exception {
    assertThat(read("A: X\n\nbody", 4).fields()).hasSize(1);
    assertThat(read("A: X\r\n\r\nbody", 7).fields()).hasSize(1);
    for (String header : List.of("A: XY\n\n", "A: X\nB: Y\n\n", "A: X\n Y\n\n")) {
      assertThatThrownBy(() -> read(header, 4)).isInstanceOf(HeaderReader.TooLargeException.class);
    }
  }

  @Property(seed = "1", tries = 2000)
  void readingAheadFindsTheSameHeaderAndKeepsTheRest(
      @ForAll @Chars({'a', ':', '\t', '\r', '\n', '\u00e9'}) @StringLength(max = 30) String message)
      throws Exception {
    Matcher end = Pattern.compile("(\\A|\n)\r?\n").matcher(message);
    String header = end.find() ? message.substring(0, end.end()) : message;
    InputStream in = new ByteArrayInputStream(message.getBytes(ISO_8859_1));
    assertThat(MessageStart.exactly(in, 100).header()).isEqualTo(header);
    assertThat(in.available()).isEqualTo(message.length() - header.length());

    in.reset();
    MessageStart start = MessageStart.ahead(in, 100);
    ByteArrayOutputStream rest = new ByteArrayOutputStream();
    start.writeRest(rest);
    assertThat(start.header()).isEqualTo(header);
    assertThat(header + rest.toString(ISO_8859_1)).isEqualTo(message);
  }

  @Test
  void base64HasOneSpellingWhateverItsLastDigit() {
    String digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (String form : List.of("Q_", "Q_==", "QU_", "QU_=", "QUJ_", "QUJDQ_==", "QUJDQU_")) {
      for (int i = 0; i < digits.length(); i++) {
        String text = form.replace('_', digits.charAt(i));
        String written = Base64.getEncoder().encodeToString(Base64.getDecoder().decode(text));
        assertThat(CanonicalBase64.decode(text).isPresent())
            .as(text)
            .isEqualTo(written.startsWith(text));
      }
    }
  }

  @Property(seed = "2")
  void splittingKeepsEveryEmptyPart(@ForAll @Chars({'a', ','}) @StringLength(max = 8) String list) {
    assertThat(Text.split(list, ',')).containsExactly(list.split(",", -1));
  }

  @Test
  void tagsAreCaseSensitiveAndTrimmed() throws Exception {
    TagList tags = TagList.parse(" a = 1 2 ;\r\n A=; ");
    assertThat(tags.get("a")).contains("1 2");
    assertThat(tags.get("A")).contains("");
  }

  @ParameterizedTest
  @CsvSource({
    "a=1; a=1, is repeated",
    "a=1;; b=2, is not a tag",
    "1a=1, is not a tag",
    "a, is not a tag"
  })
  void aMalformedTagListIsRefused(String text, String reason) {
    assertThatThrownBy(() -> TagList.parse(text))
        .isInstanceOf(SyntaxException.class)
        .hasMessageContaining(reason);
  }
}
