package io.github.dkim2j.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShadedJarIT {
  private static final Path JAR = Path.of("target", "shaded.jar");

  private final TestServer server = new TestServer();
  @TempDir Path folder;

  @AfterEach
  void stopServer() throws IOException {
    server.close();
  }

  private String run(Path jar) throws IOException {
    return Jvm.run(
        List.of(
            Jvm.tool("java"),
            "-Dmail.smtp.host=127.0.0.1",
            "-Dmail.smtp.port=" + server.port(),
            "-Dmail.dkim2.domain=example.com",
            "-Dmail.dkim2.selector=ed",
            "-Dmail.dkim2.key="
                + Files.writeString(folder.resolve("ed.pem"), TestKey.ED25519.pem()),
            "-Dmail.dkim2.keys.rsa.domain=example.com",
            "-Dmail.dkim2.keys.rsa.selector=rsa",
            "-Dmail.dkim2.keys.rsa.key="
                + Files.writeString(folder.resolve("rsa.pem"), TestKey.RSA.pem()),
            "-cp",
            jar.toString(),
            ShadedApplication.class.getName()));
  }

  @Test
  void aJarWithMergedServicesSigns() throws IOException {
    assertThat(run(JAR)).isEmpty();
    Relay.assertSplitAndSigned(server);
  }

  @Test
  void aJarThatLostTheProviderSaysWhatToMergeAndSendsNothing() throws IOException {
    Path jar = Files.copy(JAR, folder.resolve("lost.jar"));
    try (FileSystem content = FileSystems.newFileSystem(jar)) {
      for (String name :
          List.of("services/jakarta.mail.Provider", "javamail.providers", "jakarta.providers")) {
        Path file = content.getPath("META-INF", name);
        Files.write(
            file,
            Files.readAllLines(file).stream().filter(line -> !line.contains("dkim2")).toList());
      }
    }
    assertThatThrownBy(() -> run(jar))
        .hasMessageContaining("merge META-INF/services/jakarta.mail.Provider");
    assertThat(server.commands()).isEmpty();
  }
}
