package io.github.dkim2j.smtp;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.send.Submission;
import io.github.dkim2j.send.Transaction;
import io.github.dkim2j.settings.Settings;
import io.github.dkim2j.smtp.DeliveryStatus.Setback;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes all the transactions of one send to the server, and keeps an exact account.
 *
 * <p>A copy is tried again only if the server is known not to have it. Unless partial sends are
 * allowed, no copy leaves until every recipient has been accepted, nor after a lasting failure.
 */
public final class Delivery {
  /** How many copies must go without a refusal before a partial send risks DATA ahead. */
  private static final int CLEAN_RUN = 5;

  /** A copy that has left, and the dot whose reply says whether it was accepted. */
  private record Awaited(Transaction copy, SmtpPipeline.Turn dot) {}

  private final Dialogue server;
  private final Dkim2Esmtp extension;
  private final Backlog backlog;
  private final Recovery recovery;
  private final DeliveryStatus report;
  private final boolean partial;
  private final boolean mayProbe;

  private @Nullable Awaited awaited;
  private boolean split;

  private Delivery(
      Submission message,
      Set<Mailbox> recipients,
      Settings settings,
      SendOptions options,
      SmtpLink link,
      DeliveryStatus report) {
    EnvelopeCommands commands = new EnvelopeCommands(message, options, link);
    this.server = new Dialogue(link, commands, report);
    this.extension = new Dkim2Esmtp(settings.esmtp(), message, commands, link);
    this.backlog = new Backlog(extension.plan(recipients));
    this.recovery =
        new Recovery(
            server,
            backlog,
            new Patience(settings.splitting().patience()),
            report,
            options.partial());
    this.report = report;
    this.partial = options.partial();
    this.mayProbe = settings.splitting().probe();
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
      RetryMemory memory = new RetryMemory(message, recipients, settings, options);
      new Delivery(message, memory.skipServed(report), settings, options, link, report).run();
      memory.note(report);
    } catch (Dkim2Exception e) {
      report.fault(new Setback.Broken(e));
    }
    return report;
  }

  private void run() {
    boolean inStep = false;
    try {
      while (awaited != null || (!recovery.isStopped() && backlog.size() > 0)) {
        try {
          step();
        } catch (SmtpPipeline.EndedException e) {
          lost(new Setback.Refused(e.exchange()));
        } catch (IOException e) {
          lost(new Setback.Broken(e));
        }
      }
      server.finish();
      inStep = true;
    } catch (RuntimeException e) {
      settle(new Setback.Broken(e));
      recovery.giveUp(new Setback.Broken(e));
    } finally {
      if (!inStep) {
        server.drop();
      }
      if (split) {
        server.wear();
      }
    }
  }

  private void step() throws IOException {
    if (recovery.isStopped() || backlog.size() == 0) {
      awaitVerdict();
      return;
    }
    // Once a refusal has doomed the send, the rest are asked about only to complete the lists.
    boolean doomed = recovery.isDoomed();
    List<Mailbox> next = doomed ? List.of() : server.share(backlog.first().recipients());
    List<Mailbox> unasked = probes() ? server.share(backlog.unaskedBut(next)) : List.of();

    if (!unasked.isEmpty()) {
      probe(unasked);
    } else if (doomed) {
      recovery.stop();
    } else if (awaited != null && (recovery.needsPause() || !mayOverlap(next))) {
      awaitVerdict();
    } else {
      recovery.pauseIfNeeded();
      transact(next);
    }
  }

  private boolean probes() {
    return mayProbe && (!partial || recovery.isDoomed());
  }

  /** Tells whether a transaction may start before the verdict on the last copy is known. */
  private boolean mayOverlap(List<Mailbox> next) throws IOException {
    // If the first copy is refused, only a new connection can withdraw the second.
    return server.isPipelined()
        && (report.copies() > 0 || server.isRenewable())
        && server.hasRoomFor(next);
  }

  /** Asks about recipients without sending, since one refusal must stop all the copies. */
  private void probe(List<Mailbox> recipients) throws IOException {
    split = true;
    EnvelopeReplies replies = server.open(recipients, backlog.proofs(), false);
    if (count(replies)) {
      recovery.probed();
    }
  }

  private void transact(List<Mailbox> recipients) throws IOException {
    // With one recipient, a refusal leaves nobody for DATA to reach. But the server counts that
    // DATA as a second error, so it is risked once in a send, and not where refusals are expected.
    split |= backlog.size() > 1;
    boolean dataAhead =
        recipients.size() == 1
            && !recovery.anyRefused()
            && (!partial || !split || report.copies() >= CLEAN_RUN);
    Transaction copy = backlog.first();
    boolean behindFirst = awaited != null && report.copies() == 0;
    EnvelopeReplies replies = server.open(recipients, backlog.proofs(), dataAhead);
    awaitVerdict();
    if (behindFirst && report.copies() == 0) {
      server.strain();
      if (replies.isInData() && !replies.accepted().isEmpty()) {
        server.withdraw();
      }
      return;
    }
    if (!count(replies)) {
      return;
    }
    List<Mailbox> accepted = replies.accepted();
    backlog.take(copy, replies.verdicts().keySet());
    split |= backlog.size() > 0;
    if (recovery.sortOut(copy, replies.verdicts()) && (split || dataAhead)) {
      server.wear();
    }
    if (accepted.isEmpty() || (recovery.isStopped() && !replies.isInData())) {
      return;
    }
    if (probes() && backlog.unaskedBut(List.of()).iterator().hasNext()) {
      // Overflow has left recipients whom the server has yet to judge.
      backlog.putFirst(copy.onlyFor(accepted));
      server.wear();
      return;
    }
    // A copy whose DATA went ahead is finished, even after a failure.
    sendData(copy.onlyFor(accepted), replies);
  }

  private void sendData(Transaction copy, EnvelopeReplies replies) throws IOException {
    try {
      Exchange data = server.data(replies);
      if (data.reply().isNegative()) {
        recovery.refused(copy, data);
      } else {
        awaited = new Awaited(copy, server.send(copy));
      }
    } catch (IOException beforeTheDot) {
      backlog.putFirst(copy);
      throw beforeTheDot;
    }
  }

  /** Enters the replies to RCPT in the report, unless they say nothing about the recipients. */
  private boolean count(EnvelopeReplies replies) throws IOException {
    if (!isOpen(replies)) {
      return false;
    }
    if (extension.isInQuestion(replies)) {
      EnvelopeReplies bare = server.open(extension.suspects(replies), Map.of(), false);
      if (isOpen(bare) && extension.isRefused(replies, bare)) {
        backlog.replace(extension.plan(backlog.recipients()));
      }
      return false;
    }
    return recovery.enter(replies.verdicts());
  }

  private boolean isOpen(EnvelopeReplies replies) {
    boolean open = replies.mail().reply().isPositive();
    if (!open) {
      recovery.retreat(new Setback.Refused(replies.mail()));
    }
    return open;
  }

  private void awaitVerdict() throws IOException {
    if (awaited != null) {
      server.await(awaited.dot());
      settle(new Setback.Refused(awaited.dot().answered().orElseThrow()));
    }
  }

  /** Acts on what is known of the last copy. The cause explains a verdict that never came. */
  private void settle(Setback cause) {
    if (awaited == null) {
      return;
    }
    Transaction copy = awaited.copy();
    SmtpPipeline.Turn dot = awaited.dot();
    awaited = null;
    if (dot.got(Reply::isPositive)) {
      report.sent(copy.recipients(), dot.answered().orElseThrow().reply());
      recovery.accepted();
      if (split) {
        server.wear();
      }
    } else if (dot.got(Reply::isClosing)) {
      backlog.putFirst(copy);
    } else if (dot.got(Reply::isNegative)) {
      recovery.refused(copy, dot.answered().orElseThrow());
    } else {
      recovery.unconfirmed(copy, cause);
    }
  }

  private void lost(Setback cause) {
    server.drop();
    settle(cause);
    recovery.retreat(cause);
  }
}
