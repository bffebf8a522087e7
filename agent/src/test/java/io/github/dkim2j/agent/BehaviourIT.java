package io.github.dkim2j.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.agent.lowering.Java8Check;
import io.github.dkim2j.testkit.Outside;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the transport's own behaviour tests under the agent: all of them, on each JVM. */
class BehaviourIT extends AgentFixture {
  private static final Path TESTS = Outside.root().resolve("transport/target/test-classes");
  private static final String PACKAGE = "io/github/dkim2j/transport/behaviour/";

  @ParameterizedTest
  @CsvSource({
    "JDK_8, JAVAX_1_4_7, smtp",
    "JDK_11, JAVAX_1_6_2, smtp",
    "JDK_17, JAKARTA_2_0_1, smtp",
    "JDK_25, ANGUS_2_0_5, smtp",
    "JDK_17, JAVAX_1_5_6, dkim2smtp"
  })
  void everyBehaviourOfTheTransportHolds(Jdk version, MailLibrary library, String protocol)
      throws Exception {
    use(version);
    Map<String, byte[]> classes = ClassPath.read(TESTS, PACKAGE);
    List<String> tests =
        classes.keySet().stream()
            .filter(name -> name.endsWith("Test.class") && !name.contains("$"))
            .map(name -> name.replace(".class", "").replace('/', '.'))
            .toList();
    classes.putAll(ClassPath.read(ClassPath.TEST_CLASSES, "io/github/dkim2j/agent/BehaviourRun"));
    classes = library.port(version.isBefore17() ? forJava8(classes) : classes);
    // A copy under a name that the agent does not know gives ParityTest a plain transport.
    classes.putAll(library.renamed(library.transportPath(), "SMTPTransport", "PlainTransport"));
    List<Path> classPath =
        new ArrayList<>(List.of(ClassPath.writeJar(folder.resolve("tests.jar"), classes)));
    classPath.addAll(library.jars());
    classPath.addAll(
        ClassPath.own(
            "(?!(test-)?classes|angus-|jakarta\\.|dkim2j-transport|tomcat|asm|surefire).*"));
    // The tests bring their own keys. The variable also reaches the JVMs that they start.
    Files.writeString(config, Files.readString(config).replace("example.com", "unused.example"));
    environment.put("JAVA_TOOL_OPTIONS", "\"" + agent() + "\" -Ddkim2j.protocol=" + protocol);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-ea",
                // The tests read RFC 2231 parameters back, which 1.4.7 does only when told to.
                "-Dmail.mime.decodeparameters=true",
                "-Ddkim2j.plain=" + library.smtp() + ".PlainTransport",
                "-cp",
                ClassPath.join(classPath),
                BehaviourRun.class.getName()));
    arguments.addAll(tests);

    Run run = java(arguments.toArray(String[]::new)).succeeded();

    assertThat(run.output()).containsPattern("passed ([2-9]\\d\\d|\\d{4}) of \\1");
  }

  /** The tests verify what arrives, so the test kit and the engine go to Java 8 with them. */
  private static Map<String, byte[]> forJava8(Map<String, byte[]> tests) {
    Map<String, byte[]> entries = new TreeMap<>(tests);
    for (String module : List.of("engine", "checks/testkit")) {
      entries.putAll(ClassPath.read(Outside.root().resolve(module).resolve("target/classes"), ""));
    }
    entries.putAll(ClassPath.read(ClassPath.TEST_CLASSES, "io/github/dkim2j/agent/OldJava$"));
    Map<String, byte[]> lowered = OldJava.lower(entries);
    Map<String, byte[]> classes = new TreeMap<>(lowered);
    classes.keySet().removeIf(name -> !name.endsWith(".class"));
    assertThat(Java8Check.faults(classes))
        .as("what the tests use and OldJava.TestBackports lacks")
        .filteredOn(fault -> fault.matches("\\S*[Bb]ehaviour.*"))
        .isEmpty();
    return lowered;
  }
}
