package io.github.dkim2j.keys;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.SigningKey;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlainPkcs8Test {
  private static byte[] generated(SigningKey.Algorithm algorithm) {
    return Pem.privateKey(NewKey.pem(algorithm)).orElseThrow().octets();
  }

  /** A line end after the key leaves it to Bouncy Castle's parser. */
  private static Optional<KeyMaterial> parsedInFull(byte[] der) throws GeneralSecurityException {
    byte[] longer = Arrays.copyOf(der, der.length + 1);
    longer[der.length] = '\n';
    assertThat(PlainPkcs8.read(longer)).isEmpty();
    return Optional.of(KeyDecoder.decode(longer, new char[0], null));
  }

  private static Optional<String> outcome(Callable<Optional<KeyMaterial>> reader) throws Exception {
    try {
      return reader.call().map(key -> HexFormat.of().formatHex(key.publicKey().orElseThrow()));
    } catch (KeyFault fault) {
      return Optional.of(String.valueOf(fault.getMessage()));
    } catch (GeneralSecurityException e) {
      return Optional.of(String.valueOf(KeyFault.damaged().getMessage()));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ED25519", "RSA"})
  void aGeneratedKeySignsAsWhenItIsParsedInFull(SigningKey.Algorithm algorithm) throws Exception {
    byte[] der = generated(algorithm);
    byte[] data = {1, 2, 3};
    assertThat(PlainPkcs8.read(der).orElseThrow().sign(data))
        .isEqualTo(parsedInFull(der).orElseThrow().sign(data));
  }

  @ParameterizedTest
  @EnumSource(names = {"ED25519", "RSA"})
  void aKeyThatIsCutShortIsLeftAlone(SigningKey.Algorithm algorithm) throws Exception {
    byte[] der = generated(algorithm);
    for (int length = 0; length < der.length; length++) {
      assertThat(PlainPkcs8.read(Arrays.copyOf(der, length))).as("%d octets", length).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ED25519", "RSA"})
  void aDamagedStructureIsLeftAloneOrReadAsInFull(SigningKey.Algorithm algorithm) throws Exception {
    byte[] der = generated(algorithm);
    int leftAlone = 0;
    for (int bit = 0; bit < 48 * Byte.SIZE; bit++) {
      byte[] damaged = der.clone();
      damaged[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      Optional<String> plain = outcome(() -> PlainPkcs8.read(damaged));
      if (plain.isPresent()) {
        assertThat(plain).as("bit %d", bit).isEqualTo(outcome(() -> parsedInFull(damaged)));
      } else {
        leftAlone++;
      }
    }
    // Neither form has any key material in its first 16 octets.
    assertThat(leftAlone).isGreaterThanOrEqualTo(16 * Byte.SIZE);
  }
}
