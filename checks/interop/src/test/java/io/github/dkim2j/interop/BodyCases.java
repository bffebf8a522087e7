package io.github.dkim2j.interop;

import static io.github.dkim2j.interop.FieldCase.HEADER;
import static io.github.dkim2j.interop.FieldCase.composed;
import static io.github.dkim2j.interop.FieldCase.parsed;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Bodies that are changed easily between the hash and the wire. */
final class BodyCases {
  private static final String GREETING = "Grüße aus Bern\r\n.\r\n";
  private static final String LONG_LINE = "0123456789".repeat(300) + "\r\n";

  private BodyCases() {}

  static Stream<FieldCase> all() {
    return Stream.of(lineEnds(), encodings(), signedContent()).flatMap(Function.identity());
  }

  private static Stream<FieldCase> lineEnds() {
    return Stream.of(
        body("mixed line ends", "a\nb\rc\r\nd\n\re\n", "a\r\nb\r\nc\r\nd\r\n\r\ne\r\n"),
        body("lines of dots", ".\n..\n.x\n.", ".\r\n..\r\n.x\r\n.\r\n"),
        body("no final newline", "end", "end\r\n"),
        body("an empty body", "", ""),
        body("only blank lines", "\r\n\r\n\r\n", "\r\n\r\n\r\n"),
        body("a last line of spaces", "text\r\n   ", "text\r\n   \r\n"),
        body("only spaces", " \t \r\n", " \t \r\n"),
        body("a line that starts with From", "From here\r\n", "From here\r\n"),
        body("a line of 998 with a dot", "." + "x".repeat(997), "." + "x".repeat(997) + "\r\n"),
        body("a parsed line of 3,000", LONG_LINE, LONG_LINE),
        parsed("no body at all", HEADER));
  }

  private static FieldCase body(String name, String written, String read) {
    return parsed(name, HEADER + "\r\n" + written).reading(read);
  }

  private static Stream<FieldCase> encodings() {
    return Stream.of(
        text("allow8bitmime", GREETING, "UTF-8", "quoted-printable")
            .setting("mail.smtp.allow8bitmime", true),
        text("chunksize", GREETING, "UTF-8", "quoted-printable").setting("mail.smtp.chunksize", 10),
        text("UTF-8 labelled 8bit", GREETING, "UTF-8", "8bit"),
        text("UTF-8 labelled 7bit", GREETING, "UTF-8", "7bit"),
        text("UTF-8 labelled binary", GREETING, "UTF-8", "binary"),
        text("ASCII labelled 8bit", "plain \r\n", "US-ASCII", "8bit"),
        text("a Turkish charset", "İzmir ışık\r\n", "ISO-8859-9", "8bit"),
        text("a Japanese charset", "請求書です\r\n", "ISO-2022-JP", "7bit"),
        text("a composed line of 3,000", LONG_LINE, "US-ASCII", "7bit"));
  }

  private static FieldCase text(String name, String text, String charset, String encoding) {
    return composed(
            name,
            message -> {
              message.setText(text, charset);
              message.setHeader("Content-Transfer-Encoding", encoding);
            })
        .reading(text);
  }

  private static Stream<FieldCase> signedContent() {
    return Stream.of(
        FieldCase.sent(
                "a multipart that has a DKIM signature",
                application -> application.send(application.parse(withClassicSignature())))
            .checking(
                copy ->
                    assertThat(Peer.DKIMPY.verify(copy))
                        .isEqualTo(Verdict.pass("example.com example.org"))),
        smime("S/MIME signed", SMime::sign, SMime::verify),
        smime("S/MIME encrypted", SMime::encrypt, SMime::decrypt));
  }

  /** dkimpy signs it in the simple form, which notices any change. */
  private static String withClassicSignature() throws IOException {
    String message =
        HEADER
            + "MIME-Version: 1.0\r\nContent-Type: multipart/mixed;\r\n  boundary=b\r\n\r\n"
            + "preamble \r\n--b \r\nContent-Type:text/plain\r\n\r\ntext  \r\n--b--  \r\n\r\nend\r\n";
    Path file = Scratch.write("unsigned.eml", message);
    Path key = Keys.folder().resolve("rsa.pem");
    Verdict signed =
        Peer.DKIMPY.ask(
            List.of("sign", file, key, "example.org", "rsa", "simple/simple"), "", List.of());
    return new String(Base64.getDecoder().decode(signed.detail()), ISO_8859_1) + message;
  }

  private interface Step {
    String apply(String octets) throws IOException;
  }

  private static FieldCase smime(String name, Step seal, Step open) {
    String content = "Content-Type: text/plain\r\n\r\nPlease pay 100.  \r\n.\r\n";
    return FieldCase.sent(
            name, application -> application.send(application.parse(HEADER + seal.apply(content))))
        .checking(copy -> assertThat(open.apply(copy.octets())).isEqualTo(content));
  }
}
