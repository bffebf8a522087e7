package io.github.dkim2j.smtp;

import io.github.dkim2j.message.Mailbox;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The start of a transaction: MAIL, each RCPT, and DATA if that was sent ahead.
 *
 * @param answers empty if MAIL was refused
 */
record EnvelopeReplies(Exchange mail, Map<Mailbox, Exchange> answers, Optional<Exchange> data) {

  /**
   * Gives the commands, in one group where the server allows, and reads their replies.
   *
   * @param report learns who was refused for good, if the session ends before the last reply
   */
  static EnvelopeReplies of(
      SmtpPipeline server,
      EnvelopeCommands commands,
      List<Mailbox> recipients,
      Map<Mailbox, String> proofs,
      boolean dataAhead,
      DeliveryStatus report)
      throws IOException {
    SmtpPipeline.Turn mail = server.give(commands.mail(recipients));
    if (!server.isPipelined() && !server.await(mail).reply().isPositive()) {
      return new EnvelopeReplies(server.await(mail), Map.of(), Optional.empty());
    }
    Map<Mailbox, SmtpPipeline.Turn> turns = new LinkedHashMap<>();
    try {
      for (Mailbox recipient : recipients) {
        turns.put(recipient, server.give(commands.rcpt(recipient, proofs)));
      }
      Optional<Exchange> data = dataAhead ? Optional.of(server.ask("DATA")) : Optional.empty();
      Map<Mailbox, Exchange> answers = new LinkedHashMap<>();
      for (Map.Entry<Mailbox, SmtpPipeline.Turn> turn : turns.entrySet()) {
        answers.put(turn.getKey(), server.await(turn.getValue()));
      }
      Exchange sender = server.await(mail);
      return new EnvelopeReplies(sender, sender.reply().isPositive() ? answers : Map.of(), data);
    } catch (IOException e) {
      // Servers hang up after many refusals. A retry that still had those addresses would fail too.
      if (mail.answered().filter(sender -> sender.reply().isPositive()).isPresent()) {
        turns.forEach(
            (recipient, turn) ->
                turn.answered()
                    .filter(answer -> isFinal(answer.reply(), proofs.containsKey(recipient)))
                    .ifPresent(answer -> report.answered(recipient, answer)));
      }
      throw e;
    }
  }

  /** Tells whether a reply refuses the address itself, and not its place or its parameter. */
  private static boolean isFinal(Reply reply, boolean hadProof) {
    return reply.code() / 100 == 5
        && !reply.mayMeanTooMany()
        && !(hadProof && Dkim2Esmtp.isSyntaxError(reply));
  }

  List<Mailbox> accepted() {
    return answeredWith(Reply::isPositive);
  }

  /** Returns those who may only have been one too many, and deserve another transaction. */
  List<Mailbox> overflow() {
    List<Mailbox> overflow = new ArrayList<>();
    boolean anyBefore = false;
    for (Map.Entry<Mailbox, Exchange> answer : answers.entrySet()) {
      Reply reply = answer.getValue().reply();
      if (anyBefore && reply.mayMeanTooMany()) {
        overflow.add(answer.getKey());
      }
      anyBefore |= reply.isPositive();
    }
    return overflow;
  }

  List<Mailbox> answeredWith(Predicate<Reply> test) {
    return answers.entrySet().stream()
        .filter(answer -> test.test(answer.getValue().reply()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Tells whether the server is waiting for a message. */
  boolean isInData() {
    return data.isPresent() && !data.get().reply().isNegative();
  }

  /** Ends the transaction without a message. */
  void abandon(SmtpPipeline server) throws IOException {
    if (isInData() && !mail.reply().isPositive()) {
      // This server has lost track, and a lone dot might reach the recipient as an empty message.
      throw new SmtpPipeline.EndedException(mail);
    }
    if (isInData()) {
      // RFC 2920 section 3.1: DATA may be accepted although no recipient was.
      server.ask(".");
    }
    Exchange reset = server.ask("RSET");
    if (!reset.reply().isPositive()) {
      // The recipients may still stand, and would get someone else's copy.
      throw new SmtpPipeline.EndedException(reset);
    }
  }
}
