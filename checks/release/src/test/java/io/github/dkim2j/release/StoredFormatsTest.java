package io.github.dkim2j.release;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Dns;
import io.github.dkim2j.Verification;
import io.github.dkim2j.receiver.Replay;
import io.github.dkim2j.testkit.Jvm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens what each release wrote. */
@ParameterizedClass
@MethodSource("io.github.dkim2j.release.Release#all")
record StoredFormatsTest(Release release) {
  @ParameterizedTest
  @ValueSource(strings = {"ed", "rsa", "ml"})
  void eachKeyFileFitsItsRecord(String kind) throws IOException {
    KeyFolder keys = release.keys();
    Mail signed = Golden.unsigned().sign(keys.signer("ietf", kind, "example.com"));
    Verification verdict = keys.verifier().verify(signed.open(), signed.envelope());
    assertThat(verdict.reason()).isEqualTo(Verification.Reason.VERIFIED);
    assertThat(verdict.hops().get(0).selectors()).singleElement().asString().startsWith(kind);
  }

  @Test
  void theSettingsFileGivesEachKeyItsUse(@TempDir Path folder) throws Exception {
    KeyFolder keys = release.keys();
    Path signed = folder.resolve("signed.eml");
    Jvm.main(
        List.of("-XX:TieredStopAtLevel=1"),
        Class.forName("io.github.dkim2j.cli.Main"),
        "sign",
        Golden.FOLDER.resolve("unsigned/invoice.eml").toString(),
        "--config=" + keys.settings(),
        "--out=" + signed);
    Dkim2Verifier verifier = Dkim2Verifier.builder().dns(Dns.zoneFile(keys.zone())).build();
    try (InputStream in = Files.newInputStream(signed)) {
      Verification verdict = verifier.verify(in, Golden.unsigned().envelope());
      assertThat(verdict.reason()).isEqualTo(Verification.Reason.VERIFIED);
      assertThat(verdict.hops().get(0).selectors())
          .containsExactlyInAnyOrder(selector("ed"), selector("ml"));
    }
    assertThat(Files.readString(signed)).contains("DKIM-Signature:", "s=" + selector("rsa") + ";");
  }

  /** The release accepted two copies, and deferred a third. */
  @Test
  void replayCountsGoOnWhereTheReleaseLeftThem() throws Exception {
    Map<String, String> stored =
        Files.readAllLines(release.replayCounts()).stream()
            .map(line -> line.split("\t", 2))
            .collect(toMap(entry -> entry[0], entry -> entry[1]));
    Mail copy = Mail.read(release.forwarded());
    try (CountingReceiver receiver = new CountingReceiver(release.keys(), stored)) {
      assertThat(receiver.accept(copy))
          .as("the retry of the third")
          .isEqualTo(new Replay(Replay.Status.REPLAYED, 3));
      assertThat(receiver.accept(copy)).isEqualTo(new Replay(Replay.Status.REPLAYED, 4));
      assertThat(receiver.counts().keySet()).isEqualTo(stored.keySet());
    }
  }

  private String selector(String kind) {
    return release.keys().key("example.com", kind).selector();
  }
}
