package io.github.dkim2j.smtp;

import io.github.dkim2j.message.Mailbox;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What became of each recipient of a send. Until more is known, each is unsent. */
public final class DeliveryStatus {
  /** The fate of one recipient. */
  public enum Fate {
    /** The server took responsibility for a copy. */
    SENT,
    /** Nothing is known against the address, but it got no copy. */
    UNSENT,
    /** The server refused the address for now. */
    DEFERRED,
    /** The address is refused for good, by the server or by us. */
    INVALID,
    /** A whole copy left and no verdict came, so it may have arrived. */
    IN_DOUBT
  }

  /** What went wrong, other than with a single recipient. */
  public sealed interface Setback {
    /** The server refused MAIL, DATA or a copy, or ended the session. */
    record Refused(Exchange exchange) implements Setback {}

    /** Reading, writing or signing failed. */
    record Broken(Exception cause) implements Setback {}
  }

  private final Map<String, Mailbox> mailboxes = new HashMap<>();
  private final Map<String, String> objections = new HashMap<>();
  private final Map<Mailbox, Fate> statuses = new HashMap<>();
  private final Map<Mailbox, Exchange> answers = new HashMap<>();
  private final List<Setback> faults = new ArrayList<>();
  private @Nullable Reply lastRefusal;
  private @Nullable Reply lastAcceptance;

  private int copies;
  private int transactions;

  DeliveryStatus() {}

  /** Returns how many copies the server accepted in this send. */
  public int copies() {
    return copies;
  }

  /** Returns how many transactions the send began, with or without a copy. */
  public int transactions() {
    return transactions;
  }

  /** Returns the fate of an address, spelled as it was given. */
  public Fate status(String address) {
    return objections.containsKey(address)
        ? Fate.INVALID
        : statuses.getOrDefault(mailboxes.get(address), Fate.UNSENT);
  }

  /** Returns the last RCPT TO for an address, if the server was asked. */
  public Optional<Exchange> answer(String address) {
    return Optional.ofNullable(answers.get(mailboxes.get(address)));
  }

  /** Returns why we refused an address without asking the server, if we did. */
  public Optional<String> objection(String address) {
    return Optional.ofNullable(objections.get(address));
  }

  /**
   * Returns the faults that the send did not get over: any that left a copy in doubt, then the
   * rest.
   */
  public List<Setback> faults() {
    return faults.stream().distinct().toList();
  }

  /** Returns the reply to the last copy that was accepted, which often holds a queue id. */
  public Optional<Reply> lastAcceptance() {
    return Optional.ofNullable(lastAcceptance);
  }

  /** Returns the reply that best sums up the send. */
  public Optional<Reply> lastVerdict() {
    if (!faults.isEmpty() && faults.get(0) instanceof Setback.Refused refused) {
      return Optional.of(refused.exchange().reply());
    }
    return Optional.ofNullable(
        faults.isEmpty() && lastAcceptance != null ? lastAcceptance : lastRefusal);
  }

  void beganTransaction() {
    transactions++;
  }

  void addressed(String address, Mailbox mailbox) {
    mailboxes.put(address, mailbox);
  }

  void objected(String address, String reason) {
    objections.put(address, reason);
  }

  void answered(Mailbox recipient, Exchange rcpt) {
    answers.put(recipient, rcpt);
    Reply reply = rcpt.reply();
    if (reply.isPositive()) {
      statuses.remove(recipient);
    } else {
      // Applications drop invalid addresses, so an allowance that our copies spent makes none.
      boolean forNow =
          reply.isTemporary()
              || reply.mayMeanTooMany()
              || (copies > 0 && reply.speaksOfAllowance());
      statuses.put(recipient, forNow ? Fate.DEFERRED : Fate.INVALID);
      lastRefusal = reply;
    }
  }

  void sent(List<Mailbox> recipients, Reply reply) {
    recipients.forEach(recipient -> statuses.put(recipient, Fate.SENT));
    lastAcceptance = reply;
    copies++;
  }

  void sentEarlier(Mailbox recipient) {
    statuses.put(recipient, Fate.SENT);
  }

  /** Tells whether the last RCPT TO for this recipient was accepted. */
  boolean wasAccepted(Mailbox recipient) {
    Exchange answer = answers.get(recipient);
    return answer != null && answer.reply().isPositive();
  }

  boolean isSent(Mailbox recipient) {
    return statuses.get(recipient) == Fate.SENT;
  }

  boolean anySent() {
    return statuses.containsValue(Fate.SENT);
  }

  void inDoubt(List<Mailbox> recipients, Setback cause) {
    recipients.forEach(recipient -> statuses.put(recipient, Fate.IN_DOUBT));
    faults.add(0, cause);
  }

  void fault(Setback fault) {
    faults.add(fault);
  }
}
