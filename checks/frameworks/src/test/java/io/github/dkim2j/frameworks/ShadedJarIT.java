package io.github.dkim2j.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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

  private String run(Path jar, String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(Jvm.tool("java"), "-cp", jar.toString()));
    command.addAll(Relay.twoProperties(server, folder));
    command.add(ShadedApplication.class.getName());
    command.addAll(List.of(arguments));
    return Jvm.run(command);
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
    assertThatThrownBy(() -> run(jar, "configure"))
        .hasMessageContaining("merge META-INF/services/jakarta.mail.Provider");
    assertThat(server.commands()).isEmpty();
  }
}
