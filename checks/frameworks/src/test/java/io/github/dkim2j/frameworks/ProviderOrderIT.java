package io.github.dkim2j.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.TestServer;
import jakarta.mail.Provider;
import jakarta.mail.Session;
import jakarta.mail.URLName;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets the name smtp, with the jars in each order and with other providers among them. */
class ProviderOrderIT {
  private static final Map<String, String> JARS =
      Map.of("ours", "dkim2j-transport-.*", "angus", "angus-mail-.*", "api", "jakarta.mail-api-.*");
  private static final String REST =
      "(dkim2j-(engine|frameworks)|classes|angus-activation|jakarta.activation-api|bc(prov|pkix|util)|dnsjava|slf4j-api|jackson-core|java-diff-utils).*";
  private static final String WARNING = "protocol name smtp is NOT SIGNED";

  private final TestServer server = new TestServer();
  @TempDir Path folder;

  /** Stands for a mock, or a transport that pins a certificate. */
  public static final class RivalTransport extends SMTPTransport {
    public RivalTransport(Session session, URLName url) {
      super(session, url);
      System.out.println("the rival sends");
    }
  }

  public static final class RivalProvider extends Provider {
    public RivalProvider() {
      super(Type.TRANSPORT, "smtp", RivalTransport.class.getName(), "Rival", null);
    }
  }

  @AfterEach
  void stopServer() throws IOException {
    server.close();
  }

  private static Stream<String> entries(String pattern) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(entry -> Path.of(entry).getFileName().toString().matches(pattern));
  }

  private Stream<String> library(String name) {
    return switch (name) {
      case "sun" -> Stream.of(Path.of("target", "dependency", "sun-mail.jar").toString());
      case "rival" -> Stream.concat(Stream.of(folder.toString()), entries("test-classes"));
      default -> entries(JARS.get(name));
    };
  }

  private String run(String order, String... arguments) throws IOException {
    String path =
        Stream.concat(Stream.of(order.split(" ", -1)).flatMap(this::library), entries(REST))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command =
        new ArrayList<>(List.of(Jvm.tool("java"), "-XX:TieredStopAtLevel=1", "-cp", path));
    command.addAll(Relay.twoProperties(server, folder));
    command.add(ShadedApplication.class.getName());
    command.addAll(List.of(arguments));
    return Jvm.run(command);
  }

  private void assertOnePlainCopy() {
    assertThat(server.received())
        .singleElement()
        .satisfies(copy -> assertThat(copy.octets()).doesNotContain("DKIM"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ours api angus", "api angus ours", "ours api angus sun"})
  void twoPropertiesSign(String order) throws IOException {
    assertThat(run(order)).isEmpty();
    Relay.assertSplitAndSigned(server);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sun api angus ours", "api sun angus ours"})
  void theOlderLibraryWinsIfItComesFirstAndTheLogSaysSo(String order) throws IOException {
    assertThat(run(order)).contains(WARNING, "com.sun.mail.smtp.SMTPTransport");
    assertOnePlainCopy();
  }

  @ParameterizedTest
  @CsvSource({
    "rival ours api angus, true",
    "ours api angus rival, true",
    "ours api angus rival, false"
  })
  void anotherProviderKeepsItsPlaceUntilConfigureIsCalled(String order, boolean asService)
      throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    if (asService) {
      Files.writeString(services.resolve(Provider.class.getName()), RivalProvider.class.getName());
    } else {
      Files.writeString(
          services.resolveSibling("jakarta.providers"),
          "protocol=smtp; type=transport; class=" + RivalTransport.class.getName() + ";");
    }

    assertThat(run(order)).contains("the rival sends").containsOnlyOnce(WARNING);
    assertOnePlainCopy();

    server.reset();
    run(order, "configure");
    Relay.assertSplitAndSigned(server);
  }
}
