package io.github.dkim2j.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.security.SignatureException;
import java.util.Arrays;
import org.bouncycastle.crypto.params.MLDSAParameters;
import org.bouncycastle.crypto.params.MLDSAPrivateKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyInfoFactory;
import org.junit.jupiter.api.Test;

class MlDsaMaterialTest {
  private static final byte[] DATA = {1, 2, 3};

  /** The last part of an expanded ML-DSA-44 key (FIPS 204, algorithm 24). */
  private static final int T0_OCTETS = 4 * 416;

  @Test
  void anExpandedKeyWithADamagedT0RefusesToSign() throws Exception {
    MLDSAPrivateKeyParameters key =
        new MLDSAPrivateKeyParameters(MLDSAParameters.ml_dsa_44, new byte[32])
            .withPreferredFormat(MLDSAPrivateKeyParameters.EXPANDED_KEY);
    byte[] der = PrivateKeyInfoFactory.createPrivateKeyInfo(key).getEncoded();
    assertThat(KeyDecoder.decode(der, new char[0], null).sign(DATA)).hasSize(2420);

    Arrays.fill(der, der.length - T0_OCTETS, der.length, (byte) 0x55);
    KeyMaterial damaged = KeyDecoder.decode(der, new char[0], null);
    assertThatThrownBy(() -> damaged.sign(DATA))
        .isInstanceOf(SignatureException.class)
        .hasMessageContaining("the ML-DSA key is damaged");
  }
}
