package io.github.dkim2j.release;

import com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider;
import io.github.dkim2j.receiver.Dkim2Receiver;
import io.github.dkim2j.receiver.JCacheReplayGuard;
import io.github.dkim2j.receiver.Refusal;
import io.github.dkim2j.receiver.Replay;
import jakarta.mail.Address;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.Cache;
import javax.cache.spi.CachingProvider;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;

/** A receiver on loopback that counts replays in a JCache. */
final class CountingReceiver implements AutoCloseable {
  private final CachingProvider provider = new CaffeineCachingProvider();
  private final Cache<String, String> cache =
      provider.getCacheManager().createCache("replay", JCacheReplayGuard.configuration());
  private final AtomicReference<Replay> last = new AtomicReference<>();
  private final Dkim2Receiver receiver;
  private volatile boolean busy;

  CountingReceiver(KeyFolder keys, Map<String, String> counts) throws IOException {
    cache.putAll(counts);
    receiver =
        Dkim2Receiver.builder()
            .hostname("mx.example.org")
            .verifier(keys.verifier())
            .clock(KeyFolder.CLOCK)
            .replayGuard(JCacheReplayGuard.of(cache, Duration.ofMinutes(1)))
            .handler(
                arrival -> {
                  last.set(arrival.replay());
                  if (busy) {
                    throw Refusal.temporary("Try later");
                  }
                })
            .start();
  }

  Replay accept(Mail mail) throws MessagingException {
    Properties settings = new Properties();
    settings.setProperty("mail.smtp.from", mail.sender());
    settings.setProperty("mail.smtp.localhost", "mx.example.net");
    Session session = Session.getInstance(settings);
    Address[] recipients = InternetAddress.parse(String.join(",", mail.recipients()));
    try (Transport smtp = session.getTransport("smtp")) {
      smtp.connect(InetAddress.getLoopbackAddress().getHostAddress(), receiver.port(), null, null);
      smtp.sendMessage(new MimeMessage(session, mail.open()), recipients);
    }
    return last.get();
  }

  /** Answers 451, so that the cache keeps a place for the retry. */
  void defer(Mail mail) throws MessagingException {
    busy = true;
    try {
      accept(mail);
    } catch (SMTPSendFailedException e) {
      if (e.getReturnCode() != 451) {
        throw e;
      }
    } finally {
      busy = false;
    }
  }

  Map<String, String> counts() {
    Map<String, String> counts = new TreeMap<>();
    cache.forEach(entry -> counts.put(entry.getKey(), entry.getValue()));
    return counts;
  }

  @Override
  public void close() {
    receiver.close();
    provider.close();
  }
}
