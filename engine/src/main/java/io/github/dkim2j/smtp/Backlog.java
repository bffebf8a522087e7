package io.github.dkim2j.smtp;

import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.send.Transaction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The copies of a send that have yet to leave, and who among their recipients is still unasked. */
final class Backlog {
  private final Deque<Transaction> copies = new ArrayDeque<>();
  private final Map<Mailbox, String> proofs = new HashMap<>();
  private final Set<Mailbox> unasked;

  Backlog(List<Transaction> plan) {
    replace(plan);
    unasked = new LinkedHashSet<>(recipients());
  }

  void replace(List<Transaction> plan) {
    copies.clear();
    copies.addAll(plan);
    proofs.clear();
    plan.forEach(copy -> proofs.putAll(copy.parameters()));
  }

  int size() {
    return copies.size();
  }

  List<Mailbox> recipients() {
    List<Mailbox> recipients = new ArrayList<>();
    for (Transaction copy : copies) {
      recipients.addAll(copy.recipients());
    }
    return recipients;
  }

  Map<Mailbox, String> proofs() {
    return proofs;
  }

  Transaction first() {
    return copies.element();
  }

  /** Takes a copy for these recipients, and leaves it first for its others. */
  @SuppressWarnings("ReferenceEquality") // A record's equals can pin an undeployed application.
  void take(Transaction copy, Collection<Mailbox> recipients) {
    // Another may stand before it by now, if the server has just refused that one.
    for (Iterator<Transaction> waiting = copies.iterator(); waiting.hasNext(); ) {
      if (waiting.next() == copy) {
        waiting.remove();
        break;
      }
    }
    List<Mailbox> others = new ArrayList<>(copy.recipients());
    others.removeAll(new HashSet<>(recipients));
    if (!others.isEmpty()) {
      copies.addFirst(copy.onlyFor(others));
    }
  }

  void putFirst(Transaction copy) {
    copies.addFirst(copy);
  }

  void putLast(Transaction copy) {
    copies.addLast(copy);
  }

  void asked(Collection<Mailbox> recipients) {
    recipients.forEach(unasked::remove);
  }

  /** Returns the recipients that the server has not judged, other than these. */
  Iterable<Mailbox> unaskedBut(List<Mailbox> some) {
    Set<Mailbox> spared = new HashSet<>(some);
    return () -> unasked.stream().filter(recipient -> !spared.contains(recipient)).iterator();
  }
}
