package io.github.dkim2j.milter;

import static io.github.dkim2j.milter.Site.ALICE;
import static io.github.dkim2j.milter.Site.BOB;
import static io.github.dkim2j.milter.Site.LETTER;
import static io.github.dkim2j.milter.Site.assertSigned;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.dkim2j.testkit.SpoolFiles;
import io.github.dkim2j.testkit.TestMta;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DaemonTest {
  @RegisterExtension final Site site = new Site();

  private static Dkim2Milter.Builder signer() {
    return Site.signer("example.com");
  }

  @Test
  void theManualsExample() throws IOException {
    Properties settings = Site.settings("example.com");
    int port = 0;
    // snippet: milter
    Dkim2Milter milter =
        Dkim2Milter.signing(settings)
            .listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .networks("127.0.0.0/8", "192.0.2.0/24")
            .start();
    // end snippet
    assertSigned(site.mta(site.keep(milter)).send(LETTER, ALICE, BOB), 1);
  }

  @Test
  void manyConnectionsCarryManyMessages() throws Exception {
    Dkim2Milter milter = site.start(signer());
    List<Callable<Integer>> clients = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      TestMta mta = site.mta(milter);
      String name = "client" + i;
      clients.add(
          () -> {
            for (int message = 0; message < 3; message++) {
              mta.begin("X-Aborted: yes\r\n" + LETTER, "other@example.com", "hidden@example.org")
                  .write('A', "");
              assertSigned(
                  mta.send(LETTER + name + message + "\r\n", name + "@example.com", BOB), 1);
            }
            return 3;
          });
    }
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<Integer> client : threads.invokeAll(clients)) {
        assertThat(client.get()).isEqualTo(3);
      }
    } finally {
      threads.shutdown();
    }
    assertThat(site.log).hasSize(120);
  }

  @Test
  void aLargeBodyLeavesNoSpoolBehind() throws IOException {
    assumeTrue(SpoolFiles.canBeCounted());
    String large = LETTER + ("x".repeat(70) + "\r\n").repeat(30_000);
    Dkim2Milter milter = site.start(signer());
    TestMta mta = site.mta(milter);
    mta.begin(large, ALICE, BOB).write('A', "").begin(large, ALICE, BOB);
    assertSigned(mta.send(large, ALICE, BOB), 1);
    mta.begin(large, ALICE, BOB).close();
    milter.close();
    assertThat(SpoolFiles.open()).isZero();
  }

  @Test
  void aMessagePastALimitIsRefused() throws IOException {
    TestMta mta = site.mta(signer());
    assertThat(mta.send("A: b\r\n".repeat(10_000) + LETTER, ALICE, BOB).reply())
        .startsWith("552")
        .contains("10000 fields");
    assertThat(
            mta.send(("A: " + "b".repeat(99_999) + "\r\n").repeat(11) + LETTER, ALICE, BOB).reply())
        .startsWith("552")
        .contains("header is larger");
    String[] crowd =
        Collections.nCopies(11, BOB + "\0" + "x".repeat(99_999)).toArray(String[]::new);
    assertThat(mta.send(LETTER, ALICE, crowd).reply()).startsWith("552").contains("recipients");
    assertSigned(mta.send(LETTER, ALICE, BOB), 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\0\0\0\0Q",
        "\0\20\0\2B",
        "\377\377\377\377B",
        "EHLO x\r\n",
        "\0\0\0\1?",
        "\0\0\0\1E",
        "\0\0\0\2Mx",
        "\0\0\0\4Cx\0\64"
      })
  void aBrokenPacketEndsOnlyItsConnection(String octets) throws IOException {
    Dkim2Milter milter = site.start(signer());
    TestMta broken = site.mta(milter);
    broken.writeRaw(octets);
    assertThat(broken.isHungUpOn()).isTrue();
    assertSigned(site.mta(milter).send(LETTER, ALICE, BOB), 1);
  }

  @Test
  void anMtaThatAllowsNoEditsIsTurnedAway() throws IOException {
    SocketAddress address = site.start(signer()).address();
    assertThatThrownBy(() -> new TestMta(address, 6, 0x01, 0)).isInstanceOf(IOException.class);
  }

  @Test
  void connectionsPastTheLimitAreTurnedAway() throws IOException {
    Dkim2Milter milter = site.start(signer().maxConnections(1));
    TestMta first = site.mta(milter);
    assertThatThrownBy(() -> site.mta(milter)).isInstanceOf(IOException.class);
    assertSigned(first.send(LETTER, ALICE, BOB), 1);
  }

  @Test
  void aSilentPeerIsDropped() throws IOException {
    SocketAddress address = site.start(signer().idleTimeout(Duration.ofMillis(50))).address();
    assertThat(site.keep(SocketChannel.open(address)).read(ByteBuffer.allocate(1))).isNegative();
  }

  @Test
  void closingFinishesTheMessageInHand() throws Exception {
    Dkim2Milter milter = site.start(signer());
    TestMta idle = site.mta(milter);
    // Each step is answered, so the message is known to have begun.
    TestMta busy =
        site.keep(new TestMta(milter.address(), 6, 0x1ff, 0))
            .client("127.0.0.1", 1)
            .begin(LETTER, ALICE, BOB);
    CompletableFuture<Void> closed = CompletableFuture.runAsync(milter::close);
    assertThat(idle.isHungUpOn()).isTrue();
    assertThat(closed).isNotDone();
    assertSigned(busy.end(), 1);
    closed.get();
    assertThat(busy.isHungUpOn()).isTrue();
  }

  @Test
  void aUnixSocketReplacesOnlyAnAbandonedOne(@TempDir Path folder) throws IOException {
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of(folder.resolve("s"));
    ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address).close();
    Dkim2Milter milter = site.start(signer().listen(address));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(address.getPath())))
        .isEqualTo("rw-rw----");
    assertThatThrownBy(() -> signer().listen(address).start()).isInstanceOf(BindException.class);
    assertSigned(site.mta(milter).send(LETTER, ALICE, BOB), 1);
    milter.close();
    assertThat(address.getPath()).doesNotExist();
    Files.writeString(address.getPath(), "a file");
    assertThatThrownBy(() -> signer().listen(address).start()).isInstanceOf(BindException.class);
    assertThat(address.getPath()).hasContent("a file");
  }

  @Test
  void aWrongSetUpFailsAtOnce() {
    assertThatThrownBy(() -> signer().networks("192.0.2.0/33"))
        .hasMessageContaining("192.0.2.0/33");
    assertThatThrownBy(() -> signer().networks("example.com"))
        .hasMessageContaining("not an IP address");
    assertThatThrownBy(() -> signer().hostname("mx.example"))
        .hasMessage("hostname is for a milter that verifies");
    assertThatThrownBy(() -> Dkim2Milter.signing(new Properties()))
        .hasMessageContaining("no key is configured");
  }

  @Test
  void theReceiversSmtpLibraryIsNotNeeded() {
    assertThat(System.getProperty("java.class.path") + System.getProperty("jdk.module.path"))
        .contains("bcprov")
        .doesNotContain("subethasmtp");
  }
}
