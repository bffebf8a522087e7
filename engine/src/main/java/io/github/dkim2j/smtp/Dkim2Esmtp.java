package io.github.dkim2j.smtp;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.send.Submission;
import io.github.dkim2j.send.Transaction;
import io.github.dkim2j.settings.Settings;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Decides whether a send uses the DKIM2 ESMTP extension, and plans its transactions to match. */
final class Dkim2Esmtp {
  private final Settings.Esmtp mode;
  private final Submission message;
  private final EnvelopeCommands commands;

  /** Addresses that are refused with or without DKIM2RCPT. */
  private final Set<Mailbox> refusedEitherWay = new HashSet<>();

  private boolean inUse;

  Dkim2Esmtp(Settings.Esmtp mode, Submission message, EnvelopeCommands commands, SmtpLink link) {
    this.mode = mode;
    this.message = message;
    this.commands = commands;
    this.inUse = mode != Settings.Esmtp.OFF && message.protection() == Submission.Protection.DKIM2;
    if (!link.offers("DKIM2")) {
      giveUp("the server does not offer DKIM2");
    } else if (inUse && !message.canSignParameters()) {
      giveUp("DKIM2RCPT needs an Ed25519 or RSA key");
    }
  }

  List<Transaction> plan(Collection<Mailbox> recipients) {
    List<Transaction> plan = message.plan(recipients, inUse);
    if (inUse && !plan.stream().allMatch(commands::fit)) {
      giveUp(
          "DKIM2RCPT would make RCPT TO longer than 1000 octets; an Ed25519 key is short enough");
      return message.plan(recipients, false);
    }
    return plan;
  }

  /** Returns the recipients whose refusal may be aimed at the parameter, not at them. */
  List<Mailbox> suspects(EnvelopeReplies replies) {
    return inUse ? replies.answeredWith(Dkim2Esmtp::isSyntaxError) : List.of();
  }

  boolean isInQuestion(EnvelopeReplies replies) {
    return !refusedEitherWay.containsAll(suspects(replies));
  }

  /** Tells, from asking about the suspects again without it, whether the parameter must go. */
  boolean isRefused(EnvelopeReplies replies, EnvelopeReplies bare) {
    List<Mailbox> suspects = suspects(replies);
    if (bare.answeredWith(Dkim2Esmtp::isSyntaxError).size() == suspects.size()) {
      refusedEitherWay.addAll(suspects);
      return false;
    }
    giveUp("the server refuses the DKIM2RCPT parameter");
    return true;
  }

  static boolean isSyntaxError(Reply reply) {
    return reply.code() == 501 || reply.code() == 555;
  }

  /** Goes on without the extension, unless it is required. */
  private void giveUp(String reason) {
    if (mode == Settings.Esmtp.REQUIRE) {
      throw new Dkim2Exception("mail.dkim2.esmtp is require, but " + reason);
    }
    inUse = false;
  }
}
