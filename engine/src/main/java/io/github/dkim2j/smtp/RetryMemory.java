package io.github.dkim2j.smtp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.dkim2j.message.Digests;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.send.Submission;
import io.github.dkim2j.settings.Settings;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Remembers who has a message whose send failed midway, since most applications retry it whole. The
 * memory is the JVM's, as a retry often has a new connection or Session. It holds only digests.
 */
final class RetryMemory {
  private static final int MAX_SENDS = 1000;
  private static final int MAX_RECIPIENTS = 200_000;

  /**
   * Tells one message from another.
   *
   * @param exact covers the relay, the sender and all the octets
   * @param resaved covers the application's object in place of the Message-ID, which {@code
   *     Transport.send} renews
   */
  private record Likeness(ByteBuffer exact, ByteBuffer resaved) {
    boolean matches(Likeness other) {
      return exact.equals(other.exact) || resaved.equals(other.resaved);
    }
  }

  /** A send that failed midway. It maps the digest of each recipient to whether they have it. */
  private record HalfDone(
      Likeness message, Map<Long, Boolean> served, Instant time, Duration life) {}

  private static final Deque<HalfDone> SENDS = new ArrayDeque<>();

  private final Submission message;
  private final Set<Mailbox> recipients;
  private final Settings settings;
  private final SendOptions options;
  private @Nullable Likeness likeness;

  RetryMemory(Submission message, Set<Mailbox> recipients, Settings settings, SendOptions options) {
    this.message = message;
    this.recipients = recipients;
    this.settings = settings;
    this.options = options;
  }

  /** Reports as sent those who have the message from an earlier try, and returns the others. */
  Set<Mailbox> skipServed(DeliveryStatus report) {
    Set<Mailbox> waiting = new LinkedHashSet<>(recipients);
    for (HalfDone earlier : earlierTries()) {
      synchronized (SENDS) {
        if (earlier.served().keySet().equals(served(report).keySet())) {
          waiting.removeIf(
              recipient -> Boolean.TRUE.equals(earlier.served().get(digest(recipient))));
        }
      }
    }
    if (waiting.size() < recipients.size()) {
      recipients.stream()
          .filter(recipient -> !waiting.contains(recipient))
          .forEach(report::sentEarlier);
      System.getLogger("io.github.dkim2j")
          .log(
              System.Logger.Level.INFO,
              "This retry skips "
                  + (recipients.size() - waiting.size())
                  + " of "
                  + recipients.size()
                  + " recipients, who have the message from a send that failed midway (mail.dkim2.retry-memory)");
    }
    return waiting;
  }

  /** Takes in how the send ended. */
  void note(DeliveryStatus report) {
    if (isOff() || !report.anySent()) {
      return;
    }
    boolean complete = recipients.stream().allMatch(report::isSent);
    List<HalfDone> tries = earlierTries();
    if (tries.isEmpty() && (complete || options.partial())) {
      return;
    }
    Map<Long, Boolean> served = served(report);
    HalfDone latest =
        new HalfDone(
            likeness(), served, settings.clock().instant(), settings.splitting().retryMemory());
    synchronized (SENDS) {
      for (HalfDone earlier : tries) {
        // The application may also retry only those who lack the message, and that too is success.
        boolean madeUp =
            complete
                && served.keySet().stream()
                    .anyMatch(key -> Boolean.FALSE.equals(earlier.served().get(key)));
        earlier.served().replaceAll((key, has) -> has || served.getOrDefault(key, false));
        boolean superseded =
            !options.partial() && earlier.served().keySet().equals(served.keySet());
        if (madeUp || superseded || !earlier.served().containsValue(false)) {
          SENDS.remove(earlier);
        }
      }
      if (!complete && !options.partial()) {
        SENDS.add(latest);
      }
      while (SENDS.size() > MAX_SENDS
          || SENDS.stream().mapToInt(send -> send.served().size()).sum() > MAX_RECIPIENTS) {
        SENDS.remove();
      }
    }
  }

  private boolean isOff() {
    return settings.splitting().retryMemory().isZero();
  }

  private List<HalfDone> earlierTries() {
    List<HalfDone> sends;
    synchronized (SENDS) {
      if (SENDS.isEmpty() || isOff()) {
        return List.of();
      }
      Instant now = settings.clock().instant();
      SENDS.removeIf(send -> Duration.between(send.time(), now).compareTo(send.life()) >= 0);
      sends = new ArrayList<>(SENDS);
    }
    return sends.stream().filter(send -> send.message().matches(likeness())).toList();
  }

  private Map<Long, Boolean> served(DeliveryStatus report) {
    Map<Long, Boolean> served = new HashMap<>();
    recipients.forEach(recipient -> served.put(digest(recipient), report.isSent(recipient)));
    return served;
  }

  private Likeness likeness() {
    if (likeness == null) {
      Header header = message.written();
      ByteBuffer resaved =
          digest(
              String.valueOf(options.identity()), header.without(field -> field.is("Message-ID")));
      // Without a Message-ID, equal octets may well be two messages, such as the same alert twice.
      likeness =
          new Likeness(
              header.has("Message-ID") ? digest(options.relay(), header) : resaved, resaved);
    }
    return likeness;
  }

  private ByteBuffer digest(String identity, Header header) {
    MessageDigest digest = Digests.sha256();
    digest.update((identity + message.mailFrom().path()).getBytes(UTF_8));
    digest.update(header.toBytes());
    return ByteBuffer.wrap(digest.digest(message.bodyHash()));
  }

  private static long digest(Mailbox recipient) {
    return ByteBuffer.wrap(Digests.sha256().digest(recipient.address().getBytes(UTF_8))).getLong();
  }
}
