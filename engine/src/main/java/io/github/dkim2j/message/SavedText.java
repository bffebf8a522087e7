package io.github.dkim2j.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** Decodes a text file in whichever encoding an editor or a shell saved it. */
public final class SavedText {

  private SavedText() {}

  /** Returns the text with LF line ends, and without byte-order marks or a DOS end-of-file mark. */
  public static String decode(byte[] content) {
    String text =
        wideCharset(content)
            .map(charset -> wide(content, charset))
            .orElseGet(() -> narrow(content));
    return text.replace("\uFEFF", "")
        .replace("\u001A", "")
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  /** Most shells append ASCII, whatever the file is in. Such a setting must not go unseen. */
  private static String wide(byte[] content, Charset charset) {
    String octets = new String(content, ISO_8859_1);
    // A wide line end has a zero in it, and ASCII has none.
    int unit = charset.name().startsWith("UTF-32") ? 4 : 2;
    int appended = (octets.lastIndexOf('\0') / unit + 1) * unit;
    return octets.indexOf("mail.", appended) < 0
        ? new String(content, charset)
        : new String(content, 0, appended, charset)
            + "\n"
            + narrow(Arrays.copyOfRange(content, appended, content.length));
  }

  /** UTF-8 or Latin-1, run by run: one stray octet must not garble the rest of a UTF-8 file. */
  private static String narrow(byte[] content) {
    String octets = new String(content, ISO_8859_1);
    if (octets.indexOf('\0') >= 0) {
      // Windows PowerShell appends UTF-16, whatever the file is in.
      octets = octets.replace("\u00ff\u00fe", "").replace("\u00fe\u00ff", "").replace("\0", "");
    }
    return Text.isAscii(octets)
        ? octets
        : Pattern.compile("[^\\p{ASCII}]+")
            .matcher(octets)
            .replaceAll(run -> Text.fromOctets(run.group()));
  }

  /** Goes by the byte-order mark, or else by the zeros of a first character that is ASCII. */
  private static Optional<Charset> wideCharset(byte[] content) {
    if (content.length < Integer.BYTES) {
      return Optional.empty();
    }
    int start = ByteBuffer.wrap(content).getInt();
    if (start >>> 16 == 0) {
      return Optional.of(Charset.forName("UTF-32BE"));
    }
    if ((start & 0xFFFF) == 0) {
      return Optional.of(Charset.forName("UTF-32LE"));
    }
    if (start >>> 16 == 0xFEFF || content[0] == 0) {
      return Optional.of(UTF_16BE);
    }
    return start >>> 16 == 0xFFFE || content[1] == 0 ? Optional.of(UTF_16LE) : Optional.empty();
  }
}
