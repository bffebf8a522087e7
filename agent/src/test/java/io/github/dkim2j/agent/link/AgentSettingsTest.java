package io.github.dkim2j.agent.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.KeySource;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.settings.LiveSettings;
import io.github.dkim2j.settings.Settings;
import io.github.dkim2j.testkit.TestKey;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgentSettingsTest {
  private final Properties session = new Properties();
  private AgentSettings agent;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    Properties file = new Properties();
    file.setProperty("mail.dkim2.domain", "example.com");
    file.setProperty("mail.dkim2.selector", "ed");
    file.setProperty("mail.dkim2.key", TestKey.ED25519.pem());
    file.setProperty("mail.dkim2.on-unsignable", "fail");
    Path config = folder.resolve("dkim2.properties");
    try (OutputStream out = Files.newOutputStream(config)) {
      file.store(out, null);
    }
    agent =
        new AgentSettings(LiveSettings.ofFile(config, ClassLoader.getSystemClassLoader(), true));
  }

  @Test
  void aSessionsDefaultsAndObjectsCount() {
    session.setProperty("mail.dkim2.split", "each");
    Properties derived = new Properties(session);
    derived.put("mail.dkim2.dkim1", false);
    derived.put(7, "a key that is not text");

    Settings settings = agent.forSession(derived);

    assertThat(settings.splitEach()).isTrue();
    assertThat(settings.dkim1()).isFalse();
    assertThat(settings.keys().keysFor("example.com")).hasSize(1);
  }

  @Test
  void anEmptyValueDoesNotHideTheFiles() {
    session.setProperty("mail.dkim2.on-unsignable", " ");
    assertThat(agent.forSession(session).sendUnsignable()).isFalse();
  }

  @Test
  void halfAKeyIsNotCompletedFromTheFile() {
    session.setProperty("mail.dkim2.domain", "other.example");
    assertThatThrownBy(() -> agent.forSession(session))
        .hasMessageStartingWith("the Session sets mail.dkim2.domain, so it must set");
  }

  @Test
  void aSessionsKeyLeavesTheFilesDomainSigned() {
    session.setProperty("\uFEFFmail.dkim2.domain", "other.example");
    session.setProperty("mail.dkim2.selector", "rsa");
    session.setProperty("mail.dkim2.key", TestKey.RSA.pem());

    KeySource keys = agent.forSession(session).keys();

    assertThat(keys.keysFor("other.example"))
        .extracting(SigningKey::selector)
        .containsExactly("rsa");
    assertThat(keys.keysFor("example.com")).extracting(SigningKey::selector).containsExactly("ed");
  }

  @Test
  void aSessionMadeFromTheSystemPropertiesHasTheSettingsOfStartUp() {
    System.setProperty("mail.dkim2.selector", "overridden");
    try {
      assertThat(agent.forSession(System.getProperties())).isSameAs(agent.forSession(session));
    } finally {
      System.clearProperty("mail.dkim2.selector");
    }
  }

  @Test
  void aKeySourceOfTheApplicationsIsRefusedWithAdvice() {
    session.put("mail.dkim2.key-source", new Object());
    assertThatThrownBy(() -> agent.forSession(session))
        .isInstanceOf(Dkim2Exception.class)
        .hasMessageContaining("Add dkim2j-transport instead");
  }
}
