package io.github.dkim2j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.Outside;
import io.github.dkim2j.testkit.TestKey;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the jar and its launcher as a user does. */
class PackagedIT {
  private static final Path TARGET = Outside.root().resolve("cli/target");
  private static final List<String> JAVA =
      List.of(
          Jvm.tool("java"),
          "-XX:TieredStopAtLevel=1",
          "-Xmx64m",
          "-jar",
          TARGET.resolve("dkim2j.jar").toString());

  @TempDir Path home;
  @TempDir Path logs;

  private ProcessBuilder process(Object... words) {
    ProcessBuilder builder = new ProcessBuilder(Run.flatten(words)).directory(home.toFile());
    Map<String, String> environment = builder.environment();
    // The JVM announces these on standard error.
    environment
        .keySet()
        .removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("DKIM2J_OPTS", "-XX:TieredStopAtLevel=1 -Xmx64m");
    environment.merge("PATH", TARGET.toString(), (old, ours) -> ours + File.pathSeparator + old);
    return builder;
  }

  private Run run(ProcessBuilder builder) throws IOException, InterruptedException {
    Path out = logs.resolve("out");
    Path err = logs.resolve("err");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      return new Run(process.waitFor(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void theManualGoesFromNoKeyToAVerifiedMessageInFiveCommands()
      throws IOException, InterruptedException {
    Path shell = Outside.program("sh");
    Matcher block =
        Pattern.compile("(?s)## From no key to a verified message.*?```sh\n(.*?)```")
            .matcher(Files.readString(Outside.root().resolve("docs/command-line.md")));
    assertThat(block.find()).isTrue();
    List<String> commands = block.group(1).lines().toList();
    assertThat(commands).hasSizeBetween(1, 5).last().asString().startsWith("dkim2j verify");

    String last = "";
    for (String command : commands) {
      Run run = run(process(shell, "-c", command)).exits(0);
      assertThat(run.err()).as(command).isEmpty();
      last = run.out();
    }

    assertThat(last).startsWith("PASS");
  }

  @Test
  void aMessageLargerThanTheHeapIsSentReceivedAndVerifiedWithoutNoise()
      throws IOException, InterruptedException {
    Site site = new Site(home);
    site.set(
        "mail.dkim2.keys.rsa.domain=example.com",
        "mail.dkim2.keys.rsa.selector=rsa",
        "mail.dkim2.keys.rsa.use=dkim1",
        "mail.dkim2.keys.rsa.key=" + TestKey.RSA.pem());
    Path letter = site.file(Site.LETTER);
    try (Writer body = Files.newBufferedWriter(letter, StandardOpenOption.APPEND)) {
      for (int line = 0; line < 1_000_000; line++) {
        body.write("0123456789".repeat(7) + "\r\n");
      }
    }
    Process receiver = process(JAVA, "receive", "--port", 0, "--keys", site.zone).start();
    try (BufferedReader notes = receiver.errorReader(UTF_8);
        BufferedReader lines = receiver.inputReader(UTF_8)) {
      String greeting = notes.readLine();
      assertThat(greeting).matches("Listening on 127.0.0.1:\\d+, saving in inbox");

      assertThat(
              run(process(
                      JAVA,
                      "send",
                      letter,
                      "-c",
                      site.settings,
                      "--server",
                      greeting.split("[ ,]", -1)[2]))
                  .exits(0)
                  .err())
          .isEmpty();
      String line = lines.readLine();
      receiver.toHandle().destroy();

      assertThat(line).startsWith("pass");
      assertThat(notes.lines()).isEmpty();
      File saved = home.resolve(line.replaceFirst(".*saved: ", "")).toFile();
      Run verdict =
          run(process(JAVA, "verify", "-", Site.ENVELOPE, "--keys", site.zone, "--json")
                  .redirectInput(saved))
              .exits(0);
      assertThat(verdict.json().text("result")).isEqualTo("pass");
      assertThat(verdict.err()).isEmpty();
    } finally {
      receiver.destroyForcibly().waitFor();
    }
  }

  @Test
  void theLauncherWorksThroughALinkAndKeepsArgumentsAndExitCodes()
      throws IOException, InterruptedException {
    Outside.program("sh");
    Site site = new Site(home);
    Path link =
        Files.createSymbolicLink(
            site.folder.resolve("link"),
            site.folder.toRealPath().relativize(TARGET.toRealPath().resolve("dkim2j")));

    assertThat(run(process(link, "--version")).exits(0).out())
        .isEqualToIgnoringNewLines("dkim2j " + System.getProperty("dkim2j.version"));
    run(process(link, "verify", "no such *.eml", Site.ENVELOPE, "--keys", site.zone))
        .failsWith(2, "no such *.eml");
    ProcessBuilder lost = process(link, "--version");
    lost.environment().put("JAVA_HOME", home.toString());
    run(lost).failsWith(2, "Java 17");
  }

  @Test
  void aSignedMessageIsEscapedOnATerminalAndKeptInAPipe() throws IOException, InterruptedException {
    Outside.require(Files.exists(Path.of("/proc/self/fd")), "Linux");
    Site site = new Site(home);
    Files.writeString(site.folder.resolve("letter.eml"), Site.LETTER + "\u001B[2J\r\n");
    String sign = "dkim2j sign - < letter.eml";

    assertThat(
            run(process(Outside.program("script"), "-qec", sign, "/dev/null")
                    .directory(site.folder.toFile()))
                .exits(0)
                .out())
        .contains("\\x1B[2J")
        .doesNotContain("\u001B");
    assertThat(
            run(process("sh", "-c", sign + " | cat").directory(site.folder.toFile()))
                .exits(0)
                .out())
        .endsWith("\u001B[2J\r\n");
  }

  @Test
  void settingsMayComeFromTheEnvironmentAlone() throws IOException, InterruptedException {
    Site site = new Site(home);
    ProcessBuilder check = process(JAVA, "check", "--keys", site.zone);
    check
        .environment()
        .putAll(
            Map.of(
                "MAIL_DKIM2_DOMAIN",
                "example.com",
                "MAIL_DKIM2_SELECTOR",
                "ed",
                "MAIL_DKIM2_DKIM1",
                "false",
                "MAIL_DKIM2_KEY",
                site.key.toString()));

    assertThat(run(check).exits(0).out()).contains("is published correctly");
  }

  @Test
  void bashCompletesCommandsAndOptions() throws IOException, InterruptedException {
    String script =
        "source \"$0\"; COMP_WORDS=(dkim2j verify --mail); COMP_CWORD=2; COMP_LINE='dkim2j verify --mail'; _complete_dkim2j; echo \"${COMPREPLY[@]}\"";

    assertThat(
            run(process(
                    Outside.program("bash"),
                    "-c",
                    script,
                    TARGET.resolve("dkim2j-completion.bash")))
                .exits(0)
                .out())
        .isEqualTo("--mail-from\n");
  }
}
