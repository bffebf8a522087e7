package io.github.dkim2j.cdi.configuration;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.spi.ConfigProviderResolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test runs on MicroProfile Config and on the JVM's own sources. */
class ConfigurationsTest {
  private final Map<String, String> written = new HashMap<>();
  private final Map<String, String> environment = new HashMap<>();

  private Properties read(boolean microProfile, String name) {
    if (!microProfile) {
      Properties system = new Properties();
      system.putAll(written);
      return new Configurations(new JvmSource(system, environment))
          .read(name)
          .with(new Properties());
    }
    ClassLoader loader = new ClassLoader() {};
    Config config =
        new SmallRyeConfigBuilder()
            .addDefaultInterceptors()
            .withSources(
                new PropertiesConfigSource(written, "written", 400),
                new EnvConfigSource(environment, 300))
            .build();
    ConfigProviderResolver.instance().registerConfig(config, loader);
    try {
      return new Configurations(SettingSource.of(loader)).read(name).with(new Properties());
    } finally {
      ConfigProviderResolver.instance().releaseConfig(config);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void variablesStandForSettingsWithHyphensAndCapitals(boolean microProfile) {
    environment.put("MAIL_DKIM2_KEY_PASSWORD", "a ");
    environment.put("MAIL_DKIM2_DKIM1_EXCLUDE_HEADERS", "Date,Message-ID");
    environment.put("MAIL_DKIM2_KEYS_OLD_RSA_KEY_PASSWORD", "b");
    environment.put("MAIL_SMTP_SOCKETFACTORY_CLASS", "c");
    environment.put("MAIL_SMTP_SSL_PROTOCOLS", "TLSv1.3");
    assertThat(read(microProfile, ""))
        .isEqualTo(
            Map.of(
                "mail.dkim2.key-password", "a ",
                "mail.dkim2.dkim1.exclude-headers", "Date,Message-ID",
                "mail.dkim2.keys.old_rsa.key-password", "b",
                "mail.smtp.socketFactory.class", "c",
                "mail.smtp.ssl.protocols", "TLSv1.3"));
  }

  @ParameterizedTest
  @CsvSource({"true,my-Key", "false,my-Key", "true,example.com", "false,example.com"})
  void aVariableJoinsTheKeyWhoseNameItSpells(boolean microProfile, String key) {
    String group = "mail.dkim2.keys." + key;
    written.put("dkim2j.eu." + group + ".use", "dkim2");
    environment.put(Variables.spell("dkim2j.eu." + group + ".key-password"), "b");
    assertThat(read(microProfile, "eu"))
        .isEqualTo(Map.of(group + ".use", "dkim2", group + ".key-password", "b"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whatBelongsToTheApplicationOrToKubernetesIsLeftAlone(boolean microProfile) {
    written.put("mail.template", "Dear ${name}");
    environment.put("MAIL", "/var/mail/shop");
    environment.put("MAIL_DKIM2_SERVICE_HOST", "mail-dkim2");
    environment.put("DKIM2J_SERVICE_PORT", "25");
    assertThat(read(microProfile, "")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMistypedVariableOfANameIsPassedOnToBeRefused(boolean microProfile) {
    environment.put("DKIM2J_EU_MAIL_DKIM2_SELCTOR", "ed");
    assertThat(read(microProfile, "eu")).containsOnlyKeys("mail.dkim2.selctor");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\uFEFF", "\u00EF\u00BB\u00BF"})
  void aByteOrderMarkDoesNotHideTheFirstSetting(String mark) {
    written.put(mark + "mail.smtp.starttls.required", "true");
    written.put(mark + "mail.smtp.host", "overridden");
    environment.put("MAIL_SMTP_HOST", "relay");
    assertThat(read(true, ""))
        .isEqualTo(Map.of("mail.smtp.starttls.required", "true", "mail.smtp.host", "relay"));
  }

  @Test
  void microProfilesLowerCaseVariablesAndExpressionsWork() {
    environment.put("mail_dkim2_key_password", "a");
    written.put("site", "example.com");
    written.put("mail.dkim2.domain", "news.${site}");
    written.put("mail.dkim2.nonce", "${unset:}");
    assertThat(read(true, ""))
        .isEqualTo(Map.of("mail.dkim2.key-password", "a", "mail.dkim2.domain", "news.example.com"));
  }
}
