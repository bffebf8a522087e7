package io.github.dkim2j.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.SigningKey;
import io.github.dkim2j.Verification.Reason;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.testkit.TestKey;
import java.util.List;
import org.junit.jupiter.api.Test;

class KeyRecordTest {
  private static final String KEY = TestKey.ED25519.dnsRecord().replace("v=DKIM1; ", "");

  private static Reason under(String record) {
    return Mail.sent().verify(Mail.verifier().dns((name, timeout) -> List.of(record))).reason();
  }

  @Test
  void unknownTagsAreIgnored() {
    assertThat(under("later_1=a b; " + KEY + "; P=; K=rsa")).isEqualTo(Reason.VERIFIED);
  }

  @Test
  void theVersionMustBeFirstAndExact() {
    assertThat(under(KEY + "; v=DKIM1")).isEqualTo(Reason.KEY_MALFORMED);
    assertThat(under(" v = DKIM1;" + KEY)).isEqualTo(Reason.VERIFIED);
    assertThat(under(KEY + "; v=DKIM1.0")).isEqualTo(Reason.KEY_MALFORMED);
    assertThat(under("v=DKIM1.0; " + KEY)).isEqualTo(Reason.KEY_NOT_FOUND);
  }

  @Test
  void paddingIsOptionalInAKey() {
    assertThat(KEY).endsWith("=");
    assertThat(under(KEY.substring(0, KEY.length() - 1))).isEqualTo(Reason.VERIFIED);
    assertThat(under(KEY + "=")).isEqualTo(Reason.KEY_MALFORMED);
  }

  @Test
  void ourRecordStartsWithItsVersion() {
    SigningKey key = SigningKey.of("a.test", "ed", TestKey.ED25519.pair().getPrivate());
    assertThat(Publication.of(key).orElseThrow().text()).isEqualTo("v=DKIM1; " + KEY);
  }
}
