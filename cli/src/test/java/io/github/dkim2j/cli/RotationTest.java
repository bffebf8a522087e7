package io.github.dkim2j.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.dkim2j.testkit.Outside;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RotationTest {
  private Site site;
  private Path zone;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    site = new Site(folder);
    zone = Files.copy(site.zone, site.folder.resolve("dkim2j.zone"));
  }

  private List<String> signingSelectors() throws IOException {
    return Run.of("verify", site.file(site.signed()), "--keys", zone, Site.ENVELOPE, "--json")
        .exits(0)
        .json()
        .list("hops")
        .get(0)
        .texts("selectors");
  }

  private void rotateAndSwitch(String selector) {
    site.run("keygen", "--rotate", "--selector", selector).exits(0);
    site.run("keygen", "--switch", "--keys", zone).exits(0);
  }

  @Test
  void theFolderThatTheFirstReleaseWroteRotates() throws IOException {
    for (Path file : Site.list(Outside.root().resolve("checks/release/0.1.0/keys"))) {
      Files.write(site.folder.resolve(file.getFileName().toString()), Files.readAllBytes(file));
    }
    Run.of("keygen", "--rotate", "--dir", site.folder, "--selector", "b").exits(0);
    assertThat(signingSelectors()).containsOnly("ed202612", "ml202612");
    Run.of("keygen", "--switch", "--dir", site.folder, "--keys", zone).exits(0);
    assertThat(signingSelectors()).containsOnly("b-ed", "b-ml");
    assertThat(site.signed()).contains("s=b-rsa").doesNotContain("rsa202612");
  }

  @Test
  void aTakenSelectorIsNotUsedAgain() throws IOException {
    rotateAndSwitch("ed");
    rotateAndSwitch("ed");
    assertThat(signingSelectors()).containsExactly("ed-3");
  }

  @Test
  void aSuccessorNeverTakesOverTheSettingsOfAnotherKey() throws IOException {
    Files.writeString(
        site.settings,
        Files.readString(site.settings).replace("dkim2.", "dkim2.keys.example_com_b."));
    site.run("keygen", "--rotate", "--selector", "b").exits(0);
    assertThat(signingSelectors()).containsExactly("ed");
  }

  @Test
  void aFileKeepsWhatItsAuthorWrote() throws IOException {
    String text =
        "\uFEFF# Schl\u00FCssel\r\n"
            + Files.readString(site.settings).strip().replace("\n", "\r\n");
    for (Charset charset : List.of(UTF_16LE, UTF_8)) {
      Files.writeString(site.settings, text, charset);
      String selector = "s" + charset.name().length();
      rotateAndSwitch(selector);
      assertThat(signingSelectors()).containsExactly(selector);
      assertThat(Files.readString(site.settings)).contains("# Schl\u00FCssel");
    }
    assertThat(Files.readString(site.settings)).startsWith(text).doesNotContainPattern("[^\r]\n");
  }

  @Test
  void whoeverCouldReadTheOldFilesCanReadTheNewAndALinkStays() throws IOException {
    assumeTrue(Site.isPosix());
    Path real = Files.move(site.settings, site.folder.resolve("real.properties"));
    Files.createSymbolicLink(site.settings, real);
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r--r--"));
    Files.setPosixFilePermissions(site.key, PosixFilePermissions.fromString("rw-r--r--"));
    rotateAndSwitch("b");
    assertThat(site.settings).isSymbolicLink();
    assertThat(Files.getPosixFilePermissions(real))
        .isEqualTo(PosixFilePermissions.fromString("rw-r--r--"));
    assertThat(Files.getPosixFilePermissions(site.folder.resolve("b.example.com.pem")))
        .isEqualTo(PosixFilePermissions.fromString("rw-r-----"));
  }

  @Test
  void oneDomainRotatesWithoutTheOthers() throws IOException {
    site.set(
        "mail.dkim2.keys.org.domain=example.org",
        "mail.dkim2.keys.org.selector=ed",
        "mail.dkim2.keys.org.key=ed.pem");
    site.run("keygen", "example.org", "--rotate", "--selector", "b").exits(0);
    assertThat(site.run("keygen", "--switch", "--keys", zone).exits(0).out())
        .contains("In use:   b._domainkey.example.org", "Retired:  ed._domainkey.example.org");
    assertThat(signingSelectors()).containsExactly("ed");
  }

  @Test
  void aStepOutOfOrderChangesNothing() throws IOException {
    site.run("keygen", "--switch", "--keys", zone).failsWith(2, "--rotate first");
    site.run("keygen", "example.org", "--rotate").failsWith(2, "no key of example.org");
    site.run("keygen", "--rotate", "--algorithm", "rsa").failsWith(2, "of that algorithm");
    site.run("keygen", "--rotate", "--switch").failsWith(2, "--rotate first");
    Run.of("keygen", "--rotate", "--dir", site.folder.resolve("none")).failsWith(2, "--config");
    site.run("keygen", "--rotate").exits(0);
    String settings = Files.readString(site.settings);
    List<Path> files = Site.list(site.folder);
    site.run("keygen", "--rotate").failsWith(2, "on standby already");
    site.run("keygen", "--switch", "--keys", site.zone).failsWith(1, "nothing was switched");
    assertThat(site.settings).hasContent(settings);
    assertThat(Site.list(site.folder)).isEqualTo(files);
  }
}
