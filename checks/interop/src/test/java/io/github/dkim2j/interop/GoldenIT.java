package io.github.dkim2j.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dns;
import io.github.dkim2j.testkit.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The peers read the golden messages of {@code checks/release}, on the day they were signed. */
class GoldenIT {
  private static final Path GOLDEN = Outside.root().resolve("checks/release/golden");
  private static final Path ZONE = GOLDEN.resolveSibling("0.1.0/keys/dkim2j.zone");
  private static final String SOON_AFTER_SIGNING = "2026-12-21 13:00:00 UTC";

  @ParameterizedTest
  @CsvSource({
    "verify, ietf-ed25519, hops=1",
    "verify, ietf-rsa, hops=1",
    "verify, ietf-mldsa44, hops=1",
    "verify, ietf-handover, hops=3",
    "verify, ietf-forward, hops=2",
    "verify, ietf-bounce, hops=1",
    "bounce, ietf-bounce, ''"
  })
  void mailAuthAcceptsTheIetfProfile(String request, String name, String detail)
      throws IOException {
    assertThat(ask(Peer.MAIL_AUTH, request, name)).isEqualTo(Verdict.pass(detail));
  }

  /** A list's changes break the author's classic signature. */
  static List<String> unchangedMessages() throws IOException {
    try (Stream<Path> files = Files.list(GOLDEN)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".eml") && !name.contains("forward"))
          .map(name -> name.replace(".eml", ""))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("unchangedMessages")
  void dkimpyAcceptsTheClassicSignature(String name) throws IOException {
    assertThat(ask(Peer.DKIMPY, "verify", name)).matches(Verdict::passed, "pass");
  }

  private static Verdict ask(Peer peer, String request, String name) throws IOException {
    List<String> requests = publications();
    String envelope = String.join("\t", Files.readAllLines(GOLDEN.resolve(name + ".envelope")));
    requests.add(request + "\t" + GOLDEN.resolve(name + ".eml") + "\t" + envelope);
    List<String> command =
        new ArrayList<>(List.of(Outside.program("faketime").toString(), SOON_AFTER_SIGNING));
    command.addAll(peer.command());
    Process process =
        new ProcessBuilder(command)
            .redirectInput(Scratch.write("requests", String.join("\n", requests) + "\n").toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    List<String> answers = process.inputReader(UTF_8).lines().toList();
    assertThat(answers).hasSameSizeAs(requests);
    String[] words = answers.get(answers.size() - 1).split("\t", 2);
    return new Verdict(words[0], words[1]);
  }

  /** Every domain publishes the keys of example.com. */
  private static List<String> publications() throws IOException {
    Dns zone = Dns.zoneFile(ZONE);
    List<String> requests = new ArrayList<>();
    for (String line : Files.readAllLines(ZONE)) {
      String name = line.substring(0, line.indexOf(". "));
      String record = zone.txt(name, Duration.ofSeconds(1)).get(0);
      for (String domain : List.of("example.com", "example.net", "relay.example")) {
        requests.add("publish\t" + name.replace("example.com", domain) + "\t" + record);
      }
    }
    return requests;
  }
}
