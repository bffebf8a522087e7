package io.github.dkim2j.cdi.sending;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.TestServer;
import jakarta.mail.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TransportPoolTest {
  private final TestServer server = new TestServer();
  private final AtomicLong now = new AtomicLong();
  private final TransportPool pool = new TransportPool(session(), now::get);

  private Session session() {
    Properties properties = new Properties();
    properties.put("mail.smtp.host", "127.0.0.1");
    properties.put("mail.smtp.port", server.port());
    return Session.getInstance(properties);
  }

  @AfterEach
  void stop() throws IOException {
    pool.shut().forEach(UsedTransports::close);
    server.close();
  }

  @Test
  void aConnectionThatWaitedTooLongIsClosedWithoutBeingAsked() throws Exception {
    TransportPool.Lease first = pool.take();
    pool.release(first);
    now.addAndGet(TransportPool.MAX_WAIT.toNanos());
    assertThat(pool.take().transport()).isNotSameAs(first.transport());
    assertThat(server.commands()).contains("QUIT").doesNotContain("NOOP");
  }

  @Test
  void aBurstLeavesFewConnectionsBehind() throws Exception {
    List<TransportPool.Lease> leases = new ArrayList<>();
    for (int i = 0; i < TransportPool.MAX_IDLE + 3; i++) {
      leases.add(pool.take());
    }
    leases.forEach(pool::release);
    assertThat(server.commands()).filteredOn("QUIT"::equals).hasSize(3);
  }
}
