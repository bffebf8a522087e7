package io.github.dkim2j.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.SigningKey;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.testkit.TestKey;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
  @TempDir Path folder;

  private Properties load(String text, Charset charset) throws IOException {
    return SettingsFile.load(
        Files.write(folder.resolve("dkim2.properties"), text.getBytes(charset)));
  }

  private SigningKey key(String keyLine, Charset charset, String mark) throws IOException {
    Properties properties =
        load(
            mark
                + "mail.dkim2.domain = bücher.example \r\n"
                + keyLine
                + "\r\nmail.dkim2.selector\u00A0= s\r\n",
            charset);
    return SettingsReader.read(properties).keys().keysFor("xn--bcher-kva.example").get(0);
  }

  private static void assertIs(TestKey expected, SigningKey key) {
    assertThat(Publication.of(key).orElseThrow().text()).isEqualTo(expected.dnsRecord());
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-8,false",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-32LE,true",
    "ISO-8859-1,false"
  })
  void readsEachEncodingAndFindsTheKeyBesideTheFile(String charset, boolean mark)
      throws IOException {
    Files.writeString(folder.resolve("my key"), TestKey.ED25519.pem());
    assertIs(
        TestKey.ED25519,
        key("mail.dkim2.key=my key  ", Charset.forName(charset), mark ? "\uFEFF" : ""));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, UTF-16LE",
    "UTF-8, x-UTF-16LE-BOM",
    "x-UTF-16LE-BOM, UTF-8",
    "UTF-16, UTF-8",
    "UTF-8, UTF-16",
    "UTF-32LE, UTF-8"
  })
  void readsALineThatAShellAppendedInAnotherEncoding(String first, String second)
      throws IOException {
    Path file =
        Files.write(
            folder.resolve("dkim2.properties"), "mail.dkim2.split=each\r\n".getBytes(first));
    Files.write(
        file,
        "# mail.dkim2.dkim2=false\r\nmail.dkim2.mode=off\r\n".getBytes(second),
        StandardOpenOption.APPEND);
    assertThat(SettingsFile.load(file))
        .containsOnly(Map.entry("mail.dkim2.split", "each"), Map.entry("mail.dkim2.mode", "off"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\\\n  ", "\\n", "\\n\\\n"})
  void readsPemHoweverItsLinesWereJoined(String lineEnd) throws IOException {
    assertIs(
        TestKey.RSA,
        key("mail.dkim2.key=" + TestKey.RSA.pem().strip().replace("\n", lineEnd), UTF_8, ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "C:\\users\\new\\test.pem",
        "C\\:\\\\users\\\\new\\\\test.pem",
        "\"C:\\users\\new\\test.pem\""
      })
  void aWindowsPathKeepsItsBackslashes(String written) throws IOException {
    assertThat(load("mail.dkim2.keys.a.key=" + written, UTF_8).getProperty("mail.dkim2.keys.a.key"))
        .endsWith("C:\\users\\new\\test.pem");
  }

  @Test
  void aLatin1CommentDoesNotGarbleAUtf8Value() throws IOException {
    Properties properties =
        load("# Schlüssel\nmail.dkim2.domain=b\u00C3\u00BCcher.example", ISO_8859_1);
    assertThat(properties.getProperty("mail.dkim2.domain")).isEqualTo("bücher.example");
  }

  @Test
  void otherLocationsAndPropertiesAreLeftAlone() throws IOException {
    assertThat(
            load(
                    "mail.dkim2.key=env:K\nmail.dkim2.keys.a.key=classpath:k.pem\nmail.smtp.host=h",
                    UTF_8)
                .values())
        .containsOnly("env:K", "classpath:k.pem", "h");
  }

  @Test
  void namesWhatIsWrong() {
    assertThatThrownBy(() -> SettingsFile.load(folder.resolve("none")))
        .hasMessageEndingWith("none does not exist");
    assertThatThrownBy(() -> load("other=C:\\users", UTF_8))
        .hasMessageContaining("write each backslash twice");
    assertThatThrownBy(() -> load("mail.dkim2.key=hunter2", UTF_8))
        .hasMessageStartingWith("mail.dkim2.key: ")
        .hasMessageNotContaining("hunter2");
  }
}
