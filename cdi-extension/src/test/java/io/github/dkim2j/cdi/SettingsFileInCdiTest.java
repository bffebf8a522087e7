package io.github.dkim2j.cdi;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.TestKey;
import jakarta.mail.MessagingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsFileInCdiTest extends Deployments {
  private Path file;

  @BeforeEach
  void noDirectKey(@TempDir Path folder) {
    settings.keySet().removeIf(name -> name.startsWith("mail.dkim2."));
    file = folder.resolve("dkim2j.properties");
  }

  private void write(TestKey key) throws IOException {
    Files.writeString(file.resolveSibling(key.selector() + ".pem"), key.pem());
    Files.writeString(
        file,
        "mail.dkim2.domain=example.com\nmail.dkim2.selector=S\nmail.dkim2.key=S.pem\n"
            .replace("S", key.selector()));
  }

  private static void send(Dkim2Mailer mailer) throws MessagingException {
    mailer.send(mail(mailer, "bob@example.org"));
  }

  @Test
  void aPooledConnectionFollowsTheFile() throws Exception {
    write(TestKey.ED25519);
    environment.put("MAIL_DKIM2_CONFIG", file.toString());
    Dkim2Mailer mailer = deploy(Shop.class).mailer;
    send(mailer);
    write(TestKey.RSA);
    send(mailer);
    Files.writeString(file, "mail.dkim2.dom");
    send(mailer);
    assertThat(signers(server))
        .containsExactly("ed@example.com", "rsa@example.com", "rsa@example.com");
    assertThat(count(server, "EHLO")).isOne();
  }

  @Test
  void aNameCanHaveAFileOfItsOwn() throws Exception {
    write(TestKey.RSA);
    key("", "example.com", TestKey.ED25519);
    settings.put("dkim2j.billing.mail.dkim2.config", file.toString());
    send(deploy(NamedConfigurationTest.Billing.class).mailer);
    assertThat(signers(server)).containsExactly("rsa@example.com");
  }

  @Test
  void aMissingFileFailsTheDeployment() {
    settings.put("mail.dkim2.config", file.toString());
    assertThat(failure(Shop.class)).contains("dkim2j.properties does not exist");
  }

  @Test
  void offNeedsNoFile() throws Exception {
    settings.put("mail.dkim2.config", file.toString());
    settings.put("mail.dkim2.mode", "false");
    send(deploy(Shop.class).mailer);
    assertThat(server.received()).singleElement().matches(copy -> !copy.header().contains("DKIM"));
  }
}
