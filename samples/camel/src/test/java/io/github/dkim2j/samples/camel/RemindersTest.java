package io.github.dkim2j.samples.camel;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.Received;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestKeyFolder;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RemindersTest {
  @Test
  void twoPropertiesSignAndSplit(@TempDir Path folder) throws IOException {
    try (TestServer server = new TestServer()) {
      Jvm.main(
          List.of("-Drelay=127.0.0.1:" + server.port(), "-Dkeys=" + TestKeyFolder.write(folder)),
          Reminders.class,
          "bob@example.org");

      assertThat(server.received())
          .map(Received::recipients)
          .containsExactly(List.of("bob@example.org"), List.of("archive@example.com"));
      assertThat(server.received().get(0).octets()).doesNotContain("archive@");
      Dkim2Verifier verifier =
          Dkim2Verifier.builder().dns((name, timeout) -> TestKey.txt(name)).build();
      for (Received copy : server.received()) {
        Verification verdict =
            verifier.verify(copy.stream(), Envelope.of(copy.mailFrom(), copy.recipients()));
        assertThat(verdict.result()).as(verdict.text()).isEqualTo(Verification.Result.PASS);
        assertThat(copy.fields("DKIM-Signature"))
            .singleElement()
            .asString()
            .contains("a=rsa-sha256");
      }
    }
  }
}
