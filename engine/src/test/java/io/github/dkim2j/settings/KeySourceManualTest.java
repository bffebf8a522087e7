package io.github.dkim2j.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.KeySource;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.SigningKey.Use;
import io.github.dkim2j.testkit.TestKey;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;

/** The code in docs/keys.md. */
class KeySourceManualTest {
  @Test
  void aSourceServesManyDomains() {
    record Customer(String ed25519Pem, String rsaPem) {}
    Map<String, Customer> byDomain =
        Map.of("example.com", new Customer(TestKey.ED25519.pem(), TestKey.RSA.pem()));
    Properties properties = new Properties();
    // snippet: customer-keys
    KeySource customers =
        domain -> {
          Customer customer = byDomain.get(domain);
          if (customer == null) {
            return List.of();
          }
          return List.of(
              SigningKey.load(domain, "ed1", customer.ed25519Pem(), null),
              SigningKey.load(domain, "rsa1", customer.rsaPem(), null).withUse(Use.DKIM1));
        };
    properties.put("mail.dkim2.key-source", customers);
    // end snippet
    KeySource keys = SettingsReader.read(properties).keys();
    assertThat(keys.keysFor("example.com"))
        .map(Object::toString)
        .containsExactly("ed1._domainkey.example.com", "rsa1._domainkey.example.com");
    assertThat(keys.keysFor("example.org")).isEmpty();
  }
}
