package io.github.dkim2j.agent.java8;

import java.util.HexFormat;

/** Octets as pairs of digits, with nothing between them. */
@Backport(HexFormat.class)
public final class HexDigits {
  private final String digits;

  private HexDigits(String digits) {
    this.digits = digits;
  }

  public static HexDigits of() {
    return new HexDigits("0123456789abcdef");
  }

  public HexDigits withUpperCase() {
    return new HexDigits("0123456789ABCDEF");
  }

  public String toHexDigits(byte octet) {
    return new String(new char[] {digits.charAt((octet >> 4) & 15), digits.charAt(octet & 15)});
  }

  public String formatHex(byte[] octets) {
    return formatHex(octets, 0, octets.length);
  }

  public String formatHex(byte[] octets, int from, int to) {
    ArrayBackports.checkFromToIndex(from, to, octets.length);
    StringBuilder out = new StringBuilder();
    for (int i = from; i < to; i++) {
      out.append(toHexDigits(octets[i]));
    }
    return out.toString();
  }

  public byte[] parseHex(CharSequence text) {
    if (text.length() % 2 != 0) {
      throw new IllegalArgumentException("an odd number of hexadecimal digits");
    }
    byte[] octets = new byte[text.length() / 2];
    for (int i = 0; i < octets.length; i++) {
      octets[i] =
          (byte) (fromHexDigit(text.charAt(2 * i)) << 4 | fromHexDigit(text.charAt(2 * i + 1)));
    }
    return octets;
  }

  public static boolean isHexDigit(int c) {
    return c < 0x80 && Character.digit(c, 16) >= 0;
  }

  public static int fromHexDigit(int c) {
    if (!isHexDigit(c)) {
      throw new NumberFormatException("not a hexadecimal digit");
    }
    return Character.digit(c, 16);
  }
}
