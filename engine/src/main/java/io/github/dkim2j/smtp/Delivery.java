package io.github.dkim2j.smtp;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.send.Submission;
import io.github.dkim2j.send.Transaction;
import io.github.dkim2j.settings.Settings;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes all the transactions of one send to the server, and keeps an exact account.
 *
 * <p>No copy is ever sent twice. Unless partial sends are allowed, a send of several transactions
 * first asks about every recipient, and starts no transaction after a failure.
 */
public final class Delivery {
  private static final int PROBE_BATCH = 100;

  /** A copy that has left, and the dot whose reply says whether it was accepted. */
  private record Awaited(List<Mailbox> recipients, SmtpPipeline.Turn dot) {}

  private final SmtpLink link;
  private final SmtpPipeline server;
  private final EnvelopeCommands commands;
  private final Dkim2Esmtp extension;
  private final boolean partial;
  private final DeliveryStatus report;
  private final Deque<Transaction> queue = new ArrayDeque<>();

  /** Addresses that are refused with or without DKIM2RCPT. */
  private final Set<Mailbox> refusedEitherWay = new HashSet<>();

  private @Nullable Awaited awaited;
  private boolean probed;
  private boolean anyAccepted;
  private boolean stopped;

  private Delivery(
      Submission message,
      Settings.Esmtp esmtp,
      SendOptions options,
      SmtpLink link,
      DeliveryStatus report) {
    this.link = link;
    this.server = new SmtpPipeline(link);
    this.commands = new EnvelopeCommands(message, options, link);
    this.extension = new Dkim2Esmtp(esmtp, message, commands, link);
    this.partial = options.partial();
    this.report = report;
  }

  /** Sends the message. Whatever fails, the report says who got it. */
  public static DeliveryStatus send(
      Submission message,
      List<String> addresses,
      Settings settings,
      SendOptions options,
      SmtpLink link) {
    DeliveryStatus report = new DeliveryStatus();
    try {
      Optional<String> objection = Screening.encodingObjection(message.mailFrom(), link);
      if (objection.isPresent()) {
        throw new Dkim2Exception("the sender " + objection.get());
      }
      Set<Mailbox> recipients =
          Screening.usable(addresses, message, link, options.partial(), report);
      Delivery delivery = new Delivery(message, settings.esmtp(), options, link, report);
      delivery.queue.addAll(delivery.extension.plan(recipients));
      delivery.run();
    } catch (Dkim2Exception e) {
      report.broke(e);
    }
    return report;
  }

  private void run() {
    boolean inStep = false;
    try {
      if (!link.use().open) {
        throw new IOException("the connection has ended");
      }
      while (!stopped && !queue.isEmpty()) {
        if (!partial && !probed && queue.size() > 1) {
          probe();
        } else {
          transact();
        }
      }
      awaitVerdict();
      inStep = true;
    } catch (SmtpPipeline.EndedException e) {
      settle();
      report.refused(e.exchange());
    } catch (IOException | RuntimeException e) {
      settle();
      report.broke(e);
    } finally {
      if (!inStep) {
        link.use().open = false;
        link.drop();
      }
    }
  }

  /** Asks about every recipient without sending, since one refusal must stop all the copies. */
  private void probe() throws IOException {
    Deque<Mailbox> unasked = new ArrayDeque<>();
    Map<Mailbox, String> proofs = new HashMap<>();
    for (Transaction copy : queue) {
      unasked.addAll(copy.recipients());
      proofs.putAll(copy.parameters());
    }
    int batchSize = PROBE_BATCH;
    while (!unasked.isEmpty()) {
      List<Mailbox> batch =
          Stream.generate(unasked::remove).limit(Math.min(batchSize, unasked.size())).toList();
      EnvelopeReplies replies = EnvelopeReplies.of(server, commands, batch, proofs, false, report);
      if (!extension.suspects(replies).stream().allMatch(refusedEitherWay::contains)) {
        testParameter(replies);
        return;
      }
      note(replies);
      replies.abandon(server);
      if (!replies.mail().reply().isPositive()) {
        return;
      }
      List<Mailbox> overflow = replies.overflow();
      unasked.addAll(overflow);
      if (overflow.size() > 1) {
        // Servers count each refusal as an error, and hang up after a few dozen.
        batchSize = replies.accepted().size();
      }
    }
    probed = true;
  }

  private void transact() throws IOException {
    // A server that dislikes the content says so after the first copy, so that verdict is awaited.
    if (awaited != null && (!server.isPipelined() || !anyAccepted)) {
      awaitVerdict();
      return;
    }
    Transaction copy = queue.element();
    // With one recipient, a refusal leaves nobody for DATA to reach.
    boolean dataAhead = server.isPipelined() && copy.recipients().size() == 1;
    EnvelopeReplies replies =
        EnvelopeReplies.of(
            server, commands, copy.recipients(), copy.parameters(), dataAhead, report);
    awaitVerdict();
    if (!extension.suspects(replies).stream().allMatch(refusedEitherWay::contains)) {
      testParameter(replies);
      return;
    }
    note(replies);
    List<Mailbox> accepted = replies.accepted();
    List<Mailbox> overflow = replies.overflow();
    if (!overflow.isEmpty() && !partial && !probed) {
      // This has become a send of several transactions.
      replies.abandon(server);
      probe();
      return;
    }
    queue.remove();
    if (!overflow.isEmpty()) {
      queue.addFirst(copy.onlyFor(overflow));
    }
    // DATA cannot be taken back, so a copy that is under way is finished even after a failure.
    if (accepted.isEmpty() || (stopped && !replies.isInData())) {
      replies.abandon(server);
    } else {
      sendData(copy, replies);
    }
  }

  private void sendData(Transaction copy, EnvelopeReplies replies) throws IOException {
    Exchange data = replies.data().isPresent() ? replies.data().get() : server.ask("DATA");
    if (data.reply().isNegative()) {
      fail(data);
      replies.abandon(server);
    } else {
      awaited = new Awaited(replies.accepted(), server.send(copy));
    }
  }

  /** Enters the replies to MAIL and RCPT in the report. Overflow is not a verdict yet. */
  private void note(EnvelopeReplies replies) {
    if (!replies.mail().reply().isPositive()) {
      report.refused(replies.mail());
      stopped = true;
    }
    Set<Mailbox> overflow = Set.copyOf(replies.overflow());
    replies
        .answers()
        .forEach(
            (recipient, answer) -> {
              if (!overflow.contains(recipient)) {
                report.answered(recipient, answer);
                stopped |= !partial && !answer.reply().isPositive();
              }
            });
  }

  /** Asks again without DKIM2RCPT. If that is what the server refused, the rest is planned anew. */
  private void testParameter(EnvelopeReplies replies) throws IOException {
    replies.abandon(server);
    List<Mailbox> suspects = extension.suspects(replies);
    EnvelopeReplies bare = EnvelopeReplies.of(server, commands, suspects, Map.of(), false, report);
    bare.abandon(server);
    if (bare.answeredWith(Dkim2Esmtp::isSyntaxError).size() == suspects.size()) {
      refusedEitherWay.addAll(suspects);
      return;
    }
    extension.giveUp("the server refuses the DKIM2RCPT parameter");
    List<Mailbox> waiting = queue.stream().flatMap(copy -> copy.recipients().stream()).toList();
    queue.clear();
    queue.addAll(extension.plan(waiting));
  }

  private void awaitVerdict() throws IOException {
    if (awaited != null) {
      Exchange verdict = server.await(awaited.dot());
      settle();
      if (verdict.reply().isNegative()) {
        fail(verdict);
      }
    }
  }

  /** Enters what is known of the last copy in the report. */
  private void settle() {
    if (awaited == null) {
      return;
    }
    Optional<Reply> reply = awaited.dot().answered().map(Exchange::reply);
    if (reply.filter(Reply::isPositive).isPresent()) {
      report.sent(awaited.recipients(), reply.get());
      anyAccepted = true;
    } else if (reply.filter(Reply::isNegative).isEmpty()) {
      report.inDoubt(awaited.recipients());
    }
    awaited = null;
  }

  private void fail(Exchange refusal) {
    report.refused(refusal);
    stopped |= !partial;
  }
}
