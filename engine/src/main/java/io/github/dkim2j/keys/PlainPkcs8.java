package io.github.dkim2j.keys;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Reads the two keys that {@code keygen} and OpenSSL write: Ed25519 and RSA in unencrypted PKCS#8.
 * Loading a general ASN.1 parser for them would delay the agent's start by 20 ms. Whatever is not
 * exactly in that form is left to {@link KeyDecoder}.
 */
final class PlainPkcs8 {
  /** Version 0, then the AlgorithmIdentifier of RFC 8410, or that of RFC 8017. */
  private static final String ED25519 = "020100300506032b6570";

  private static final String RSA = "020100300d06092a864886f70d0101010500";

  private static final byte INTEGER = 2;
  private static final byte OCTET_STRING = 4;
  private static final byte SEQUENCE = 0x30;

  private final ByteBuffer der;
  private boolean wellFormed = true;

  private PlainPkcs8(byte[] der) {
    this.der = ByteBuffer.wrap(der);
  }

  static Optional<KeyMaterial> read(byte[] der) throws GeneralSecurityException {
    return new PlainPkcs8(der).key();
  }

  private Optional<KeyMaterial> key() throws GeneralSecurityException {
    enter(SEQUENCE);
    if (skip(ED25519)) {
      enter(OCTET_STRING);
      enter(OCTET_STRING);
      return wellFormed && der.remaining() == Ed25519Material.SEED
          ? Optional.of(new Ed25519Material(take(der.remaining())))
          : Optional.empty();
    }
    require(skip(RSA));
    enter(OCTET_STRING);
    enter(SEQUENCE);
    require(integer().signum() == 0);
    RSAPrivateCrtKeySpec numbers =
        new RSAPrivateCrtKeySpec(
            integer(), integer(), integer(), integer(), integer(), integer(), integer(), integer());
    return wellFormed && !der.hasRemaining()
        ? Optional.of(JcaMaterial.rsa(numbers))
        : Optional.empty();
  }

  private void require(boolean condition) {
    wellFormed &= condition;
  }

  /** Steps into an element that must reach to the end. */
  private void enter(byte tag) {
    int length = length(tag);
    require(length == der.remaining());
  }

  private BigInteger integer() {
    byte[] octets = take(length(INTEGER));
    BigInteger number = octets.length == 0 ? BigInteger.ZERO : new BigInteger(octets);
    require(number.bitLength() / Byte.SIZE + 1 == octets.length);
    return number;
  }

  /** Reads a tag, and a length of up to two octets. */
  private int length(byte tag) {
    byte[] start = take(2);
    require(start[0] == tag);
    if (start[1] >= 0) {
      return start[1];
    }
    int octets = start[1] & 0x7f;
    require(octets == 1 || octets == 2);
    return wellFormed ? new BigInteger(1, take(octets)).intValue() : 0;
  }

  private boolean skip(String hex) {
    byte[] wanted = HexFormat.of().parseHex(hex);
    int start = der.position();
    boolean found =
        Arrays.equals(wanted, Arrays.copyOfRange(der.array(), start, start + wanted.length));
    take(found ? wanted.length : 0);
    return found;
  }

  /** Gives zeros past the end. */
  private byte[] take(int count) {
    byte[] octets = new byte[count];
    require(count <= der.remaining());
    der.get(octets, 0, Math.min(count, der.remaining()));
    return octets;
  }
}
