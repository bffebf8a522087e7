package io.github.dkim2j.receiver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.dkim2j.Verification;
import io.github.dkim2j.receiver.replay.CacheStore;
import io.github.dkim2j.receiver.replay.CopyCount;
import io.github.dkim2j.receiver.replay.Lineage;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Pins what is in the cache, which receivers of different releases share. Do not edit the expected
 * strings without changing the number in the key's prefix.
 */
class StoredFormatTest {
  private static final String HASH = "47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";

  // The key does not depend on the signature values, so these need not verify.
  private static final String IETF =
      """
      DKIM2-Signature: i=2; m=1; t=1800000060; d=b.test; mf=PGJvYkBiLnRlc3Q+;
       rt=PGN5QGMudGVzdD4=; s=ed:ed25519-sha256:HASH
      DKIM2-Signature: i=1; m=1; t=1800000000; d=a.test; mf=PGFubkBhLnRlc3Q+;
       rt=PGJvYkBiLnRlc3Q+; n=42; s=ed:ed25519-sha256:HASH
      Message-Instance: m=1; h=sha256:HASH:HASH
      """;
  private static final String CORE =
      """
      DKIM2-Signature: i=2; a=ed25519-sha256; c=relaxed/relaxed; t=1800000060; d=b.test; s=ed;
       h=from:to:subject; bh=HASH; b=HASH
      DKIM2-Sig-mf: i=2; addr=bob@b.test
      DKIM2-Sig-rt: i=2; v=1; addr=cy@c.test
      DKIM2-Signature: i=1; a=ed25519-sha256; c=relaxed/relaxed; t=1800000000; d=a.test; s=ed;
       h=from:to:subject; bh=HASH; b=HASH
      DKIM2-Sig-mf: i=1; addr=ann@a.test
      DKIM2-Sig-rt: i=1; v=1; addr=bob@b.test
      """;
  private static final String IETF_KEY =
      "dkim2j-replay-1:9-8zr6tSwxn2ufsgTL6vg7Lc8nYWZkEA3i0hKwU_HTE";
  private static final String CORE_KEY =
      "dkim2j-replay-1:7CYIdj3bnbrFfma5wnBOjiwGgrE-L6TKmzv2W4j04aw";
  private static final List<String> CY = List.of("cy@c.test");

  private final FakeCache fake = new FakeCache();
  private final CacheStore store = new CacheStore(fake.cache(), Duration.ofMinutes(1));

  private static Lineage lineage(String fields) throws IOException {
    Letter letter =
        Letter.unsigned(fields.replace("HASH", HASH).replace("\n", "\r\n") + Letter.TEXT);
    Verification verification = Site.VERIFIER.verify(letter.open(), letter.envelope());
    assertThat(verification.hops()).as(verification.text()).hasSize(2);
    return Lineage.of(verification);
  }

  private CopyCount claim(String fields) throws IOException {
    return store.update(lineage(fields), Instant.EPOCH, tally -> tally.claim(CY));
  }

  @Test
  void writesTheDocumentedStrings() throws IOException {
    claim(IETF);
    claim(CORE);
    store.update(lineage(CORE), Instant.EPOCH, tally -> tally.settle(CY));

    assertThat(fake.entries).containsOnly(entry(IETF_KEY, "1 VuHLOY43=1"), entry(CORE_KEY, "1"));
  }

  @Test
  void readsThem() throws IOException {
    fake.entries.put(IETF_KEY, "5 -_other_=4 VuHLOY43=2");
    assertThat(claim(IETF).place(CY)).isEqualTo(2);
    assertThat(fake.entries).containsOnly(entry(IETF_KEY, "5 -_other_=4 VuHLOY43=2"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"total\": 3}", "3 a=b", "3 a", "-3", "99999999999999999999"})
  void aValueThatCannotBeReadCountsAsNone(String value) throws IOException {
    fake.entries.put(IETF_KEY, value);
    assertThat(claim(IETF).total()).isEqualTo(1);
  }

  @Test
  void aCountExpiresFourteenDaysAfterTheAuthorSigned() throws IOException {
    assertThat(lineage(IETF).expires()).isEqualTo(Instant.ofEpochSecond(1_801_209_600));
  }
}
