package io.github.dkim2j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeygenTest {
  @TempDir Path top;

  private Run keygen(Object... words) {
    return Run.of("keygen", "example.com", "--dir", top, List.of(words));
  }

  @Test
  void itMakesTheAdvisedPairForItsOwnerAloneAndPrintsNoSecret() throws IOException {
    Run run = keygen("--selector", "s1").exits(0);

    assertThat(Site.list(top))
        .map(path -> path.getFileName().toString())
        .containsExactly(
            "dkim2j.properties", "dkim2j.zone", "s1-ed.example.com.pem", "s1-rsa.example.com.pem");
    assertThat(run.out())
        .contains("s1-ed._domainkey.example.com", "v=DKIM1; k=ed25519; p=", "v=DKIM1; k=rsa; p=");
    assertThat(top.resolve("dkim2j.properties"))
        .content()
        .contains("_ed.use=dkim2", "_rsa.use=dkim1");
    for (String name : List.of("s1-ed.example.com.pem", "s1-rsa.example.com.pem")) {
      assertThat(run.out() + run.err())
          .doesNotContain(Files.readAllLines(top.resolve(name)).get(1));
      if (Site.isPosix()) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(top.resolve(name))))
            .isEqualTo("rw-------");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ed25519,rsa", "ML-DSA-44", "rsa"})
  void whatItPrintsIsEnoughToSignAndVerify(String algorithms) throws IOException {
    Path folder = top.resolve("new keys").resolve("here");
    String out =
        Run.of("keygen", "Example.COM", "--algorithm", algorithms, "--dir", folder).exits(0).out();
    Path pasted =
        Files.write(
            top.resolve("pasted.properties"),
            out.lines().filter(line -> line.startsWith("mail.")).toList());
    Path zone = folder.resolve("dkim2j.zone");
    assertThat(out).contains("dkim2j check --config '" + folder.resolve("dkim2j.properties") + "'");
    Path signed = top.resolve("signed.eml");

    assertThat(Pattern.compile("\"([^\"]*)\"").matcher(Files.readString(zone)).results())
        .isNotEmpty()
        .allSatisfy(string -> assertThat(string.group(1)).hasSizeLessThanOrEqualTo(255));
    assertThat(
            Run.of("check", "-c", folder.resolve("dkim2j.properties"), "--keys", zone, "--json")
                .exits(0)
                .json()
                .text("result"))
        .isEqualTo(algorithms.contains("rsa") ? "ok" : "warning");
    Run.of(
            "sign",
            Files.writeString(top.resolve("letter.eml"), Site.LETTER),
            "-c",
            pasted,
            "-o",
            signed)
        .exits(0);
    Run.of("verify", signed, "--keys", zone, Site.ENVELOPE).exits(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"s1.example.com.pem", "dkim2j.properties", "dkim2j.zone"})
  void oneFileInTheWayMeansThatNothingIsWritten(String name) throws IOException {
    Path old = Files.writeString(top.resolve(name), "precious");

    keygen("--selector", "s1", "--algorithm", "ed25519").failsWith(2, name, "already exists");

    assertThat(Site.list(top)).containsExactly(old);
    assertThat(old).hasContent("precious");
  }

  @Test
  void badArgumentsWriteNothing() throws IOException {
    Run.of("keygen", "--dir", top).failsWith(2, "DOMAIN");
    Run.of("keygen", "alice@example.com", "--dir", top).failsWith(2, "alice@example.com");
    Run.of("keygen", "../example.com", "--dir", top).failsWith(2, "../example.com");
    keygen("--selector", "a\nmail.dkim2.dkim2=false").failsWith(2, "--selector");
    keygen("--selector", "s1._domainkey").failsWith(2, "--selector");
    keygen("--algorithm", "dsa").failsWith(2, "ed25519, rsa, mldsa44");

    assertThat(Site.list(top)).isEmpty();
  }
}
