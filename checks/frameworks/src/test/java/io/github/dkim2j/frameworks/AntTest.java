package io.github.dkim2j.frameworks;

import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.TestKeyFolder;
import io.github.dkim2j.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.tools.ant.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AntTest {
  @Test
  void theSettingsFileAsASystemPropertySigns(@TempDir Path folder) throws IOException {
    try (TestServer server = new TestServer()) {
      Path build =
          Files.writeString(
              folder.resolve("build.xml"),
              """
          <project>
            <mail mailhost="127.0.0.1" mailport="%d" encoding="mime" from="%s" tolist="%s" bcclist="%s"
                subject="Build" message="It passed."/>
          </project>
          """
                  .formatted(server.port(), Relay.FROM, Relay.TO, Relay.BCC));

      Jvm.main(
          List.of("-Dmail.dkim2.config=" + TestKeyFolder.write(folder)),
          Main.class,
          "-f",
          build.toString());

      Relay.assertSplitAndSigned(server);
    }
  }
}
