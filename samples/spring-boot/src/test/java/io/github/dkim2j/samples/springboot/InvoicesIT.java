package io.github.dkim2j.samples.springboot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestKeyFolder;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the packaged jar. */
class InvoicesIT {
  private static final Path JAR = Path.of("target", "invoices.jar");
  private static final String SETTING = "--spring.mail.properties.mail.dkim2.";
  private static final String ARCHIVE = "archive@example.com";

  private TestServer server = new TestServer();
  @TempDir Path folder;

  @AfterEach
  void stopServer() throws IOException {
    server.close();
  }

  private String run(Path jar, List<String> arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Jvm.tool("java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.util.concurrent.ForkJoinPool.common.parallelism=15",
                "-jar",
                jar.toString(),
                "--spring.mail.port=" + server.port()));
    command.add(SETTING + "config=" + TestKeyFolder.write(folder));
    command.addAll(arguments);
    return Jvm.run(command);
  }

  private void assertEveryCopyVerifies() throws IOException {
    Dkim2Verifier verifier =
        Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).build();
    for (Received copy : server.received()) {
      Verification verdict =
          verifier.verify(copy.stream(), Envelope.of(copy.mailFrom(), copy.recipients()));
      assertThat(verdict.result()).as(verdict.text()).isEqualTo(Verification.Result.PASS);
      assertThat(copy.fields("DKIM-Signature")).singleElement().asString().contains("a=rsa-sha256");
    }
  }

  @Test
  void twoPropertiesSignAndSplitAndSpringsOwnLoginAndTlsHold() throws Exception {
    server.offering("STARTTLS").offeringAfterTls("AUTH PLAIN");
    String output =
        run(
            JAR,
            List.of(
                "--spring.mail.username=shop",
                "--spring.mail.password=secret",
                "--spring.mail.properties.mail.smtp.starttls.required=true",
                "--spring.mail.properties.mail.smtp.ssl.trust=localhost",
                "bob@example.org"));

    assertThat(server.received())
        .allMatch(Received::tls)
        .extracting(Received::recipients)
        .containsExactly(List.of("bob@example.org"), List.of(ARCHIVE));
    assertThat(server.received().get(0).octets()).doesNotContain(ARCHIVE);
    assertThat(server.commands()).anyMatch(command -> command.startsWith("AUTH PLAIN"));
    assertEveryCopyVerifies();
    assertThat(output).contains("dkim2j.signed[tag(domain=example.com)] 1.0");
  }

  private String yaml(String settings) throws IOException {
    String text = "spring.mail.properties.mail.dkim2:\n" + settings.indent(2);
    return "--spring.config.additional-location="
        + Files.writeString(folder.resolve("more.yaml"), text);
  }

  /** YAML turns off into false, and Spring gives a list as names with indexes. */
  @Test
  void settingsWorkAsYamlDeliversThem() throws Exception {
    server.offering("DKIM2");
    run(
        JAR,
        List.of(yaml("esmtp: off\ndkim1.exclude-headers: [Message-ID, Date]"), "bob@example.org"));

    assertThat(server.received())
        .hasSize(2)
        .allSatisfy(
            copy -> {
              assertThat(copy.parameters()).isEmpty();
              assertThat(copy.fields("DKIM-Signature"))
                  .singleElement()
                  .asString()
                  .containsIgnoringCase("subject")
                  .doesNotContainIgnoringCase("message-id", "date:");
            });
    assertEveryCopyVerifies();
  }

  @ParameterizedTest
  @CsvSource({"observe, true", "off, false"})
  void theOtherModesSendOnePlainCopy(String mode, boolean counted) throws Exception {
    String output = run(JAR, List.of(yaml("mode: " + mode), "bob@example.org"));

    assertThat(server.received())
        .map(Received::recipients)
        .containsExactly(List.of("bob@example.org", ARCHIVE));
    assertThat(server.received().get(0).octets()).doesNotContain("DKIM", ARCHIVE);
    assertThat(output.contains("dkim2j.would.sign[tag(domain=example.com)] 1.0"))
        .isEqualTo(counted);
  }

  @ParameterizedTest
  @CsvSource({"ssl.enabled=true, smtp", "protocol=smtps, smtps", "protocol=dkim2smtps, smtps"})
  void eachWayToAskForImplicitTlsWorks(String setting, String protocol) throws Exception {
    server.close();
    server = TestServer.withImplicitTls();
    run(
        JAR,
        List.of(
            "--spring.mail." + setting,
            "--spring.mail.properties.mail." + protocol + ".ssl.trust=localhost",
            "bob@example.org"));
    assertThat(server.received()).hasSize(2).allMatch(Received::tls);
    assertEveryCopyVerifies();
  }

  /** Without the test connection, the Session too is made by whichever thread sends first. */
  @Test
  void commonPoolThreadsFindTheProviderAndAKeyInsideTheJar() throws Exception {
    Path jar = Files.copy(JAR, folder.resolve("with key.jar"));
    try (FileSystem content = FileSystems.newFileSystem(jar)) {
      Files.writeString(content.getPath("BOOT-INF/classes/inside.pem"), TestKey.ED25519.pem());
    }
    List<String> customers = IntStream.range(0, 32).mapToObj(i -> i + "@example.org").toList();
    List<String> arguments = new ArrayList<>(customers);
    arguments.addAll(
        List.of(
            SETTING + "keys.ed.key=classpath:inside.pem", "--spring.mail.test-connection=false"));

    run(jar, arguments);

    assertThat(server.received())
        .hasSize(64)
        .flatExtracting(Received::recipients)
        .filteredOn(recipient -> !recipient.equals(ARCHIVE))
        .containsExactlyInAnyOrderElementsOf(customers);
    assertEveryCopyVerifies();
  }

  @Test
  void aMissingKeyStopsTheApplicationAtStartUp() {
    assertThatThrownBy(() -> run(JAR, List.of(SETTING + "keys.ed.key=missing.pem")))
        .hasMessageContaining("mail.dkim2.keys.ed.key: the key file")
        .hasMessageContaining("missing.pem does not exist");
    assertThat(server.commands()).isEmpty();
  }
}
