package io.github.dkim2j.keys;

import io.github.dkim2j.message.Text;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A private key's PEM block (RFC 7468), found however it was pasted. All white space is dropped
 * first, so lost and added line breaks make no difference.
 */
final class Pem {
  private static final String SPACE = "\\\\{1,4}[nrt]|[\\s\\p{Z}\\p{Cf}]";

  private static final String DASH = "\\p{Pd}";
  private static final Pattern BEGIN = Pattern.compile("-BEGIN([A-Z0-9]{1,40})-");
  private static final String DEK_INFO =
      "DEK-Info:(?:(AES[-A-Z0-9]{1,12}),(\\p{XDigit}{32})|([-A-Z0-9]{1,16}),(\\p{XDigit}{16}))";

  private static final String BARE = "[\"']?([A-Za-z0-9+/]{40,}={0,2})[\"']?";

  private final String label;
  private final String cipher;
  private final String iv;
  private final String base64;

  private Pem(String label, String body) {
    Matcher dek = body.contains("DEK-Info") ? Pattern.compile(DEK_INFO).matcher(body) : null;
    this.label = label;
    if (dek != null && dek.find()) {
      int group = dek.group(1) != null ? 1 : 3;
      cipher = dek.group(group);
      iv = dek.group(group + 1);
      base64 = digitsOf(body.substring(dek.end()));
    } else {
      cipher = "";
      iv = "";
      base64 = digitsOf(body);
    }
  }

  /** Keeps the digits of base64, without its padding. */
  private static String digitsOf(String text) {
    char[] digits = text.toCharArray();
    int size = 0;
    for (char c : digits) {
      if ((c >= 'a' && c <= 'z')
          || (c >= 'A' && c <= 'Z')
          || (c >= '0' && c <= '9')
          || c == '+'
          || c == '/') {
        digits[size++] = c;
      }
    }
    return new String(digits, 0, size);
  }

  /**
   * Returns the one private key among the blocks, or empty if the text has no block at all.
   *
   * @throws KeyFault if there are blocks, but not exactly one whole private key
   */
  static Optional<Pem> privateKey(String text) {
    String flat = Text.isAscii(text) ? squeeze(text) : squeeze(text).replaceAll(DASH, "-");
    List<Pem> keys = new ArrayList<>();
    String other = "";
    for (Matcher begin = BEGIN.matcher(flat); begin.find(); ) {
      String label = begin.group(1);
      if (label.endsWith("PRIVATEKEY")) {
        int end = flat.indexOf("-END" + label, begin.end());
        if (end < 0) {
          throw new KeyFault("is cut off: its PEM text has no END line");
        }
        keys.add(new Pem(label, flat.substring(begin.end(), end)));
      } else {
        other = label;
      }
    }
    if (keys.size() > 1) {
      throw new KeyFault(
          "holds " + keys.size() + " private keys: give each its own file and selector");
    }
    if (keys.isEmpty() && !other.isEmpty()) {
      throw KeyFault.notPrivate(describe(other));
    }
    return keys.stream().findFirst();
  }

  private static String describe(String label) {
    if (label.startsWith("PGP")) {
      return "an OpenPGP block";
    }
    if (label.endsWith("PUBLICKEY")) {
      return "a public key";
    }
    return label.contains("CERTIFICATE") ? "a certificate" : "PEM text of another kind";
  }

  /** Decodes text that is base64 and nothing else, and long enough to be a key. */
  static Optional<byte[]> bareBase64(String text) {
    Matcher bare = Pattern.compile(BARE).matcher(squeeze(text));
    return bare.matches()
        ? Optional.of(Base64.getDecoder().decode(bare.group(1)))
        : Optional.empty();
  }

  private static String squeeze(String text) {
    // A JVM that has just started takes milliseconds to run the pattern over a whole key.
    boolean plain =
        text.indexOf('\\') < 0
            && text.indexOf('\f') < 0
            && text.indexOf(0x0b) < 0
            && Text.isAscii(text);
    return plain ? Text.squeeze(text) : text.replaceAll(SPACE, "");
  }

  boolean isOpenSsh() {
    return label.startsWith("OPENSSH");
  }

  /** Tells whether the block has OpenSSL's traditional encryption. */
  boolean isEncrypted() {
    return !cipher.isEmpty();
  }

  String cipher() {
    return cipher;
  }

  byte[] iv() {
    return HexFormat.of().parseHex(iv);
  }

  byte[] octets() {
    return Base64.getDecoder().decode(base64);
  }
}
