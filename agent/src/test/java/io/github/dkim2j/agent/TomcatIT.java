package io.github.dkim2j.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TomcatIT extends AgentFixture {
  static Stream<Arguments> pairs() {
    return Stream.of(
        Arguments.of(MailLibrary.JAVAX_1_4_7, MailLibrary.JAVAX_1_6_2, Jdk.JDK_17),
        Arguments.of(MailLibrary.JAKARTA_2_0_1, MailLibrary.JAVAX_1_5_6, Jdk.JDK_25));
  }

  /** The first application also makes the agent log and start JMX; the third has dkim2smtp. */
  @ParameterizedTest
  @MethodSource("pairs")
  void applicationsWithDifferentLibrariesSignAndAreUnloaded(
      MailLibrary first, MailLibrary second, Jdk version) throws Exception {
    use(version);
    List<Path> tomcat = new ArrayList<>(ClassPath.own("tomcat-.*"));
    tomcat.add(container());
    String key = "mail.dkim2.key=" + folder.resolve("ed.pem");
    try (TestServer other = new TestServer()) {
      Run run =
          java(
                  agent(),
                  "--add-opens=java.base/java.lang=ALL-UNNAMED",
                  "--add-opens=java.rmi/sun.rmi.transport=ALL-UNNAMED",
                  "-Djava.util.logging.manager=org.apache.juli.ClassLoaderLogManager",
                  "-cp",
                  ClassPath.join(tomcat),
                  Container.class.getName(),
                  folder.resolve("tomcat").toString(),
                  webApplication("first", first, List.of()),
                  query(
                      port(),
                      key,
                      "mail.dkim2.domain=example.com",
                      "mail.dkim2.selector=ed",
                      SEND,
                      "mail.smtp.port=" + other.port(),
                      "send:a@other.example"),
                  webApplication("second", second, List.of()),
                  query(port(), SEND),
                  webApplication("third", MailLibrary.ANGUS_2_0_5, ClassPath.transport()),
                  query(
                      port(),
                      key,
                      "mail.dkim2.domain=example.com",
                      "mail.dkim2.selector=ed",
                      "protocol=dkim2smtp",
                      SEND))
              .succeeded();

      assertThat(run.lines())
          .contains(
              "first unloaded",
              "second unloaded",
              "third unloaded",
              "beans left: [io.github.dkim2j:type=Sends]");
      assertThat(run.output()).doesNotContain("memory leak", "caught");
      assertSigned(server, 6);
      assertThat(other.received()).hasSize(1);
    }
  }

  /** The server's own library serves one application through JNDI, and the other brings its own. */
  @ParameterizedTest
  @CsvSource({"JDK_8, JAVAX_1_4_7, JAKARTA_2_0_1", "JDK_11, JAVAX_1_6_2, JAVAX_1_5_6"})
  void inTomcat9AJndiSessionSignsThroughARedeploy(Jdk version, MailLibrary shared, MailLibrary own)
      throws Exception {
    use(version);
    List<Path> tomcat = new ArrayList<>(ClassPath.libraries("tomcat-9"));
    tomcat.add(container());
    tomcat.addAll(shared.jars());
    List<Path> bringing = new ArrayList<>(own.jars());
    bringing.add(javaxServlet("bringing.jar", own));

    Run run =
        java(
                agent(),
                "-Djndi.port=" + server.port(),
                "-Ddeployments=2",
                "-cp",
                ClassPath.join(tomcat),
                Container.class.getName(),
                folder.resolve("tomcat").toString(),
                webApplication("jndi", List.of(javaxServlet("jndi.jar", shared))),
                query("jndi:app@example.com"),
                webApplication("own", bringing),
                query(port(), "protocol=dkim2smtp", SEND))
            .succeeded();

    assertThat(run.lines())
        .filteredOn(line -> line.matches("\\w+ (unloaded|leaked)"))
        .containsExactly("jndi unloaded", "own unloaded", "jndi unloaded", "own unloaded");
    assertThat(run.output()).doesNotContain("create a memory leak", "caught");
    assertSigned(server, 6);
  }

  private Path container() throws IOException {
    return ClassPath.writeJar(
        folder.resolve("container.jar"),
        OldJava.lower(ClassPath.read(ClassPath.TEST_CLASSES, "io/github/dkim2j/agent/Container")));
  }

  private Path javaxServlet(String name, MailLibrary library) throws IOException {
    Map<String, byte[]> classes = library.port(MailLibrary.APPLICATIONS);
    classes.replaceAll(
        (unused, content) -> MailLibrary.renamed(content, "jakarta/servlet/", "javax/servlet/"));
    return ClassPath.writeJar(folder.resolve(name), classes);
  }

  private String webApplication(String name, MailLibrary library, List<Path> more)
      throws IOException {
    return webApplication(
        name, Stream.concat(library.withApplications(folder).stream(), more.stream()).toList());
  }

  private String webApplication(String name, List<Path> jars) throws IOException {
    Path lib = Files.createDirectories(folder.resolve(name).resolve("WEB-INF/lib"));
    for (Path jar : jars) {
      Files.copy(jar, lib.resolve(jar.getFileName()));
    }
    // Its own handler, which a logger that the agent kept would hold on to.
    Files.writeString(
        Files.createDirectories(lib.resolveSibling("classes")).resolve("logging.properties"),
        "handlers=org.apache.juli.FileHandler\norg.apache.juli.FileHandler.directory="
            + folder.resolve("logs").toString().replace('\\', '/')
            + "\n");
    return folder.resolve(name).toString();
  }

  private static String query(String... commands) {
    return Stream.of(commands)
        .map(command -> "do=" + java.net.URLEncoder.encode(command, UTF_8))
        .collect(Collectors.joining("&"));
  }
}
