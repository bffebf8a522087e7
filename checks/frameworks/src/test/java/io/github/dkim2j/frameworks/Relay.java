package io.github.dkim2j.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestKeyFolder;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** What every test sends: a message to {@link #TO}, with a hidden copy for {@link #BCC}. */
final class Relay {
  static final String FROM = "shop@example.com";
  static final String TO = "bob@example.org";
  static final String BCC = "archive@example.com";

  private static final Dkim2Verifier VERIFIER =
      Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).build();

  private Relay() {}

  /** Returns the JVM options that name this server and switch signing on. */
  static List<String> twoProperties(TestServer server, Path folder) throws IOException {
    return List.of(
        "-Dmail.smtp.host=127.0.0.1",
        "-Dmail.smtp.port=" + server.port(),
        "-Dmail.transport.protocol=dkim2smtp",
        "-Dmail.dkim2.config=" + TestKeyFolder.write(folder));
  }

  static void assertSplitAndSigned(TestServer server) throws IOException {
    assertThat(server.received())
        .extracting(Received::recipients)
        .containsExactly(List.of(TO), List.of(BCC));
    assertThat(server.received().get(0).octets()).doesNotContain(BCC);
    for (Received copy : server.received()) {
      Verification verdict =
          VERIFIER.verify(copy.stream(), Envelope.of(copy.mailFrom(), copy.recipients()));
      assertThat(verdict.result()).as(verdict.text()).isEqualTo(Verification.Result.PASS);
    }
  }

  /** Checks too that the library's own login, TLS and bounce address took effect. */
  static void assertAuthenticatedAndSigned(TestServer server, String bounces) throws IOException {
    assertSplitAndSigned(server);
    assertThat(server.commands()).anyMatch(command -> command.startsWith("AUTH PLAIN"));
    assertThat(server.received())
        .allMatch(Received::tls)
        .extracting(Received::mailFrom)
        .containsOnly(bounces);
  }
}
