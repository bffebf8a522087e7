package io.github.dkim2j.smtp;

import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.send.Transaction;
import io.github.dkim2j.smtp.DeliveryStatus.Setback;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides what follows a refusal or a lost connection: another try, a wait, or the send's end. */
final class Recovery {
  private final Dialogue server;
  private final Backlog backlog;
  private final Patience patience;
  private final DeliveryStatus report;
  private final boolean partial;

  private boolean probed;
  private boolean anyRefused;
  private boolean firstCopyRefused;
  private boolean stopped;

  /** Whether a fresh connection has refused as a cap would, since a copy was last accepted. */
  private boolean meantAsSaid;

  /** The copies that were put off since one was last settled. */
  private int deferrals;

  /** Why the connection is being replaced, which explains more than a failure to replace it. */
  private @Nullable Setback reason;

  Recovery(
      Dialogue server, Backlog backlog, Patience patience, DeliveryStatus report, boolean partial) {
    this.server = server;
    this.backlog = backlog;
    this.patience = patience;
    this.report = report;
    this.partial = partial;
  }

  boolean isStopped() {
    return stopped;
  }

  void stop() {
    stopped = true;
  }

  boolean anyRefused() {
    return anyRefused;
  }

  /** Tells whether a refusal has come in time to stop every copy. */
  boolean isDoomed() {
    return (firstCopyRefused || (!partial && anyRefused)) && report.copies() == 0;
  }

  /** After one deferral another copy may fare better. After two, the server needs time. */
  boolean needsPause() {
    return deferrals >= Math.min(2, backlog.size());
  }

  void pauseIfNeeded() {
    if (needsPause() && patience.await()) {
      server.retire();
    }
  }

  void probed() {
    probed = true;
    server.wear();
  }

  void accepted() {
    patience.restore();
    meantAsSaid = false;
    deferrals = 0;
    reason = null;
  }

  /** Enters the replies to RCPT in the report, unless they must be sought again. */
  boolean enter(Map<Mailbox, Exchange> verdicts) {
    boolean refused = false;
    for (Map.Entry<Mailbox, Exchange> verdict : verdicts.entrySet()) {
      Exchange answer = verdict.getValue();
      if (triesAfresh(answer, report.wasAccepted(verdict.getKey()))) {
        return false;
      }
      refused |= !answer.reply().isPositive();
    }
    verdicts.forEach(report::answered);
    backlog.asked(verdicts.keySet());
    anyRefused |= refused;
    return true;
  }

  /**
   * Prepares a new connection if a refusal may be the cost of doing more than plain SMTP would
   * have, and tells whether it did.
   *
   * @param acceptedBefore whether the server has already accepted what it now refuses
   */
  private boolean triesAfresh(Exchange answer, boolean acceptedBefore) {
    Reply reply = answer.reply();
    boolean afresh = false;
    if (reply.isTemporary()) {
      afresh =
          report.copies() == 0
              && (server.isInherited() || (mayBeProbesCost(reply) && patience.await()));
    } else if (reply.isNegative() && (acceptedBefore || reply.speaksOfAllowance())) {
      meantAsSaid |= !server.isStrained();
      afresh = !meantAsSaid;
    }
    if (afresh) {
      server.wear();
      server.retire();
      reason = new Setback.Refused(answer);
    }
    return afresh;
  }

  /** Tells whether the probe may have spent the allowance on which plain SMTP would have sent. */
  private boolean mayBeProbesCost(Reply reply) {
    return probed && !isDoomed() && reply.speaksOfAllowance();
  }

  private boolean deservesWait(Exchange answer) {
    return answer.reply().isTemporary() && report.copies() > 0 && patience.remains();
  }

  /** Puts off the recipients of a copy who were refused for now. Tells whether any was for good. */
  boolean sortOut(Transaction copy, Map<Mailbox, Exchange> verdicts) {
    List<Mailbox> later = new ArrayList<>();
    boolean lasting = false;
    for (Map.Entry<Mailbox, Exchange> verdict : verdicts.entrySet()) {
      if (deservesWait(verdict.getValue())) {
        later.add(verdict.getKey());
      } else if (!verdict.getValue().reply().isPositive()) {
        lasting = true;
        deferrals = 0;
        stopped |= !partial;
        if (!partial && report.anySent()) {
          report.fault(new Setback.Refused(verdict.getValue()));
        }
      }
    }
    if (!later.isEmpty()) {
      defer(copy.onlyFor(later));
    }
    return lasting;
  }

  private void defer(Transaction copy) {
    backlog.putLast(copy);
    deferrals++;
    server.strain();
  }

  /** Deals with a refusal of DATA, or of the copy itself. */
  void refused(Transaction copy, Exchange refusal) {
    if (triesAfresh(refusal, report.copies() > 0)) {
      backlog.putFirst(copy);
    } else if (deservesWait(refusal)) {
      defer(copy);
    } else {
      report.fault(new Setback.Refused(refusal));
      // In plain SMTP nobody would have the message, so the application may well retry it whole.
      firstCopyRefused |= report.copies() == 0;
      stopped |= !partial;
    }
  }

  void unconfirmed(Transaction copy, Setback cause) {
    report.inDoubt(copy.recipients(), cause);
    // A server that confirms nothing on a new connection would put every copy in doubt.
    stopped |= report.copies() == 0 || !server.isWorn();
  }

  /** Deals with a connection that has ended or takes no more mail. */
  void retreat(Setback cause) {
    if (stopped || backlog.size() == 0) {
      return;
    }
    if (!isDoomed() && (server.isWorn() || (mayWait(cause) && patience.await()))) {
      server.strain();
      server.retire();
      reason = cause instanceof Setback.Refused ? cause : reason;
    } else {
      giveUp(cause);
    }
  }

  private boolean mayWait(Setback cause) {
    if (!(cause instanceof Setback.Refused refused)) {
      return report.copies() > 0 && server.canGoOn();
    }
    // The probe may have spent the very allowance on which plain SMTP would have sent.
    boolean spent = probed && refused.exchange().command().startsWith("MAIL");
    return refused.exchange().reply().code() / 100 != 5
        && (spent || report.copies() > 0)
        && server.canGoOn();
  }

  void giveUp(Setback cause) {
    if (reason != null && cause instanceof Setback.Broken) {
      report.fault(reason);
    }
    report.fault(cause);
    stopped = true;
  }
}
