package com.example.billing;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.Outside;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SendInvoiceIT {
  private static final Path SAMPLE = Outside.root().resolve("samples/legacy");

  @Test
  void aloneItSendsOneUnsignedCopy() throws IOException {
    assertThat(run())
        .singleElement()
        .extracting(Received::header)
        .asString()
        .doesNotContain("DKIM");
  }

  @Test
  void underTheAgentEachRecipientGetsACopyThatVerifies(@TempDir Path folder) throws IOException {
    Path config =
        Files.copy(SAMPLE.resolve("dkim2.properties"), folder.resolve("dkim2.properties"));
    Files.writeString(folder.resolve("ed.pem"), TestKey.ED25519.pem());
    Files.writeString(folder.resolve("rsa.pem"), TestKey.RSA.pem());
    Path agent = Outside.root().resolve("agent/target/dkim2j-agent.jar");

    List<Received> copies = run("-javaagent:" + agent + "=config=" + config);

    assertThat(copies)
        .extracting(Received::recipients)
        .containsExactly(List.of("customer@example.net"), List.of("archive@example.org"));
    Dkim2Verifier verifier =
        Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).build();
    for (Received copy : copies) {
      Verification verdict =
          verifier.verify(copy.stream(), Envelope.of(copy.mailFrom(), copy.recipients()));
      assertThat(verdict.result()).as(verdict.text()).isEqualTo(Verification.Result.PASS);
      assertThat(copy.fields("DKIM-Signature")).singleElement().asString().contains("a=rsa-sha256");
    }
  }

  private static List<Received> run(String... options) throws IOException {
    try (TestServer server = new TestServer()) {
      List<String> command = new ArrayList<>(List.of(Jvm.tool("java")));
      command.addAll(List.of(options));
      command.addAll(List.of("-jar", SAMPLE.resolve("target/legacy.jar").toString()));
      command.addAll(List.of("127.0.0.1", String.valueOf(server.port())));
      assertThat(Jvm.run(command)).contains("Invoice 1042 sent");
      return server.received();
    }
  }
}
