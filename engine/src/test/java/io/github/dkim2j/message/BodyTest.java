package io.github.dkim2j.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BodyTest {
  private static byte[] hash(String octets) {
    return Digests.sha256().digest(octets.getBytes(ISO_8859_1));
  }

  private static String simple(String body) {
    return body.replaceAll("(\r\n)+\\z", "") + "\r\n";
  }

  private static String relaxed(String body) {
    String reduced = simple(body.replaceAll("[ \t]+(?=\r\n|\\z)", "").replaceAll("[ \t]+", " "));
    return reduced.equals("\r\n") ? "" : reduced;
  }

  private static <T extends OutputStream> T inPieces(T out, String body, int size)
      throws IOException {
    byte[] octets = body.getBytes(ISO_8859_1);
    for (int start = 0; start < octets.length; start += size) {
      out.write(octets, start, Math.min(size, octets.length - start));
    }
    return out;
  }

  @Property(seed = "1", tries = 3000)
  void hashesFollowTheRulesWhereverTheStreamIsCut(
      @ForAll @Chars({'a', ' ', '\t', '\r', '\n'}) @StringLength(max = 12) String body,
      @ForAll @IntRange(min = 1, max = 6) int size)
      throws IOException {
    assertThat(inPieces(BodyHasher.simple(Digests.sha256()), body, size).finish())
        .isEqualTo(hash(simple(body)));
    assertThat(inPieces(BodyHasher.relaxed(Digests.sha256()), body, size).finish())
        .isEqualTo(hash(relaxed(body)));
  }

  @Property(seed = "2", tries = 3000)
  void aSpooledBodyKnowsBothHashesAndItsDots(
      @ForAll @Chars({'a', '.', '/', ' ', '!', '\t', '\n', '\u00a0'}) @StringLength(max = 40)
          String lines,
      @ForAll @IntRange(min = 1, max = 40) int size)
      throws IOException {
    String text = lines.replace("\n", "\r\n");
    try (Body body = inPieces(new Body(new Spool()), text, size)) {
      assertThat(body.simpleHash()).isEqualTo(hash(simple(text)));
      assertThat(body.relaxedHash()).isEqualTo(hash(relaxed(text)));
      assertThat(body.hasLeadingDot()).isEqualTo(("\n" + text).contains("\n."));
      assertThat(body.isEightBit()).isEqualTo(!Text.isAscii(text));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1",
    "70000, 1",
    "1048576, 1000",
    "1048577, 1000",
    "1114112, 65536",
    "3500000, 1000",
    "3500000, 1048576",
    "3500000, 3145728"
  })
  void aSpoolGivesBackWhatItTook(int size, int pieceSize) throws IOException {
    byte[] octets = new byte[size];
    new Random(3).nextBytes(octets);
    try (Spool spool = inPieces(new Spool(), new String(octets, ISO_8859_1), pieceSize)) {
      ByteArrayOutputStream copy = new ByteArrayOutputStream();
      spool.writeTo(copy);
      assertThat(copy.toByteArray()).isEqualTo(octets);
      assertThat(spool.open().readAllBytes()).isEqualTo(octets);
    }
  }
}
