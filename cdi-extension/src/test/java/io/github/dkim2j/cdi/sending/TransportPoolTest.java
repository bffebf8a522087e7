package io.github.dkim2j.cdi.sending;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.TestServer;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TransportPoolTest {
  private final CountDownLatch quit = new CountDownLatch(1);
  private final TestServer server =
      new TestServer()
          .scripted(
              command -> {
                if (command.equals("QUIT")) {
                  quit.countDown();
                }
                return null;
              });
  private final AtomicLong now = new AtomicLong();
  private final TransportPool pool = new TransportPool(session(), now::get, Duration.ofMillis(10));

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
    Transport first = pool.take();
    pool.release(first, 1);
    now.addAndGet(TransportPool.MAX_WAIT.toNanos());
    assertThat(pool.take()).isNotSameAs(first);
    awaitQuit();
    assertThat(server.commands()).doesNotContain("NOOP");
  }

  @Test
  void itIsClosedEvenIfNoSendEverFollows() throws Exception {
    Transport only = pool.take();
    pool.release(only, 1);
    now.addAndGet(TransportPool.MAX_WAIT.toNanos());
    awaitQuit();
    assertThat(only.isConnected()).isFalse();
  }

  private void awaitQuit() throws InterruptedException {
    assertThat(quit.await(1, TimeUnit.MINUTES)).isTrue();
  }

  @Test
  void aBurstLeavesFewConnectionsBehind() throws Exception {
    List<Transport> leases = new ArrayList<>();
    for (int i = 0; i < TransportPool.MAX_IDLE + 3; i++) {
      leases.add(pool.take());
    }
    leases.forEach(transport -> pool.release(transport, 1));
    assertThat(server.commands()).filteredOn("QUIT"::equals).hasSize(3);
  }
}
