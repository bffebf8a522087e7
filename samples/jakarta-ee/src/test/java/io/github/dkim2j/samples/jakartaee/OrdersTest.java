package io.github.dkim2j.samples.jakartaee;

import io.github.dkim2j.cdi.extension.Dkim2Extension;
import io.github.dkim2j.testkit.TestKey;
import io.github.dkim2j.testkit.TestServer;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Runs the sample in Weld SE, with three of its settings overridden. */
class OrdersTest {
  @AfterEach
  void clearSettings() {
    System.clearProperty("mail.smtp.port");
    System.clearProperty("mail.dkim2.key");
    System.clearProperty("mail.dkim2.keys.rsa.key");
  }

  @Test
  void theCustomerAndTheArchiveEachGetACopyThatVerifies() throws Exception {
    try (TestServer server = new TestServer()) {
      System.setProperty("mail.smtp.port", Integer.toString(server.port()));
      System.setProperty("mail.dkim2.key", TestKey.ED25519.pem());
      System.setProperty("mail.dkim2.keys.rsa.key", TestKey.RSA.pem());
      try (SeContainer container =
          SeContainerInitializer.newInstance()
              .disableDiscovery()
              .addExtensions(new Dkim2Extension())
              .addBeanClasses(Orders.class)
              .initialize()) {
        container.select(Orders.class).get().confirm("bob@example.org");
      }
      Copies.assertOneVerifiesForEach(server, "bob@example.org", "archive@example.com");
    }
  }
}
