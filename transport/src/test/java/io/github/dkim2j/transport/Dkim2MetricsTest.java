package io.github.dkim2j.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.TestServer;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.util.Properties;
import org.junit.jupiter.api.Test;

class Dkim2MetricsTest {
  private final MeterRegistry registry = new SimpleMeterRegistry();

  private static void send(int port, String domain, String from) throws MessagingException {
    Properties properties = Sends.addKey(Sends.to(port));
    properties.setProperty("mail.dkim2.domain", domain);
    MimeMessage message = Sends.message(Session.getInstance(properties));
    message.setFrom(from);
    Transport.send(message);
  }

  @Test
  void countersAppearForDomainsBeforeAndAfterBindingUntilItIsClosed() throws Exception {
    try (TestServer server = new TestServer()) {
      send(server.port(), "early.example", "a@early.example");
      try (Dkim2Metrics metrics = new Dkim2Metrics()) {
        metrics.bindTo(registry);
        FunctionCounter noKey =
            registry.get("dkim2j.unsigned").tag("reason", "no-key").functionCounter();
        double before = noKey.count();

        send(server.port(), "late.example", "a@late.example");
        send(server.port(), "late.example", "a@late.example");
        send(server.port(), "late.example", "a@other.example");

        assertThat(signed("early.example")).isEqualTo(1);
        assertThat(signed("late.example")).isEqualTo(2);
        assertThat(noKey.count()).isEqualTo(before + 1);
      }
      send(server.port(), "last.example", "a@last.example");
    }
    assertThat(registry.find("dkim2j.signed").tag("domain", "last.example").meters()).isEmpty();
    assertThat(registry.getMeters())
        .map(meter -> meter.getId().getName())
        .contains("dkim2j.failed", "dkim2j.would.not.sign", "dkim2j.key.record.faults");
  }

  private double signed(String domain) {
    return registry.get("dkim2j.signed").tag("domain", domain).functionCounter().count();
  }
}
