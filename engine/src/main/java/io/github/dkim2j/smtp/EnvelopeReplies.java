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
 * @param unasked those whose turn came after the server had had enough
 */
record EnvelopeReplies(
    Exchange mail, Map<Mailbox, Exchange> answers, List<Mailbox> unasked, Optional<Exchange> data) {

  /**
   * Gives the commands after MAIL, in one group where the server allows, and reads the replies.
   *
   * @param report learns who was refused for good, if the session ends before the last reply
   */
  static EnvelopeReplies of(
      SmtpPipeline server,
      SmtpPipeline.Turn mail,
      EnvelopeCommands commands,
      List<Mailbox> recipients,
      Map<Mailbox, String> proofs,
      boolean dataAhead,
      DeliveryStatus report)
      throws IOException {
    List<SmtpPipeline.Turn> turns = new ArrayList<>();
    try {
      for (Mailbox recipient : recipients) {
        String rcpt = commands.rcpt(recipient, proofs);
        server.makeRoomFor(rcpt);
        if (mail.got(Reply::isNegative) || isFull(turns)) {
          break;
        }
        turns.add(server.give(rcpt));
      }
      Optional<Exchange> data = dataAhead ? Optional.of(server.ask("DATA")) : Optional.empty();
      Map<Mailbox, Exchange> answers = new LinkedHashMap<>();
      for (int i = 0; i < turns.size(); i++) {
        answers.put(recipients.get(i), server.await(turns.get(i)));
      }
      Exchange sender = server.await(mail);
      List<Mailbox> unasked = recipients.subList(turns.size(), recipients.size());
      return new EnvelopeReplies(
          sender, sender.reply().isPositive() ? answers : Map.of(), unasked, data);
    } catch (IOException e) {
      if (mail.got(Reply::isNegative)) {
        // That is the cause. It may be the last word to an idle connection.
        throw new SmtpPipeline.EndedException(mail.answered().orElseThrow());
      }
      // Servers hang up after many refusals. A retry that still had those addresses would fail too.
      for (int i = 0; i < turns.size(); i++) {
        Mailbox recipient = recipients.get(i);
        if (turns.get(i).got(reply -> isFinal(reply, proofs.containsKey(recipient)))
            && !report.wasAccepted(recipient)) {
          report.answered(recipient, turns.get(i).answered().orElseThrow());
        }
      }
      throw e;
    }
  }

  /**
   * One such reply may mean a full mailbox. Two in a row, after a success, mean a full transaction.
   */
  private static boolean isFull(List<SmtpPipeline.Turn> turns) {
    int count = turns.size();
    return count > 2
        && turns.get(count - 1).got(Reply::mayMeanTooMany)
        && turns.get(count - 2).got(Reply::mayMeanTooMany)
        && turns.stream().anyMatch(turn -> turn.got(Reply::isPositive));
  }

  /** Tells whether a reply refuses the address itself, and not its place or its parameter. */
  private static boolean isFinal(Reply reply, boolean hadProof) {
    return reply.code() / 100 == 5
        && !reply.mayMeanTooMany()
        && !reply.speaksOfAllowance()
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
    overflow.addAll(unasked);
    return overflow;
  }

  List<Mailbox> answeredWith(Predicate<Reply> test) {
    List<Mailbox> found = new ArrayList<>();
    for (Map.Entry<Mailbox, Exchange> answer : answers.entrySet()) {
      if (test.test(answer.getValue().reply())) {
        found.add(answer.getKey());
      }
    }
    return found;
  }

  /** Tells whether the server is waiting for a message. */
  boolean isInData() {
    return data.isPresent() && !data.get().reply().isNegative();
  }

  /** Returns the answers that are verdicts on their recipients, which overflow is not. */
  Map<Mailbox, Exchange> verdicts() {
    Map<Mailbox, Exchange> verdicts = new LinkedHashMap<>(answers);
    overflow().forEach(verdicts::remove);
    return verdicts;
  }
}
