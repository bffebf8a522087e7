package io.github.dkim2j.cli.check;

import io.github.dkim2j.Dns;
import io.github.dkim2j.cli.check.RecordFault.Level;
import io.github.dkim2j.cli.check.RecordFault.Problem;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.keys.KeyRing;
import io.github.dkim2j.keys.Signatory;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.send.SenderKeys;
import io.github.dkim2j.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What one sender's mail would be signed with, and what receivers would make of that. */
record SenderCheck(
    Mailbox from, Mailbox mailFrom, SenderKeys keys, Alignment dmarc, List<RecordFault> findings) {
  static SenderCheck of(Settings settings, Dns dns, Mailbox from, Mailbox mailFrom) {
    Domain author = from.domain().orElseThrow();
    SenderKeys keys = SenderKeys.of(settings, author, mailFrom);
    List<RecordFault> findings = new ArrayList<>();
    keys.problem()
        .ifPresent(
            problem ->
                findings.add(
                    new RecordFault(
                        Problem.UNSIGNABLE,
                        "It cannot be signed: " + problem + ".",
                        "Add that key, or change the addresses. Until then, on-unsignable decides whether the mail is refused or leaves without the signature.")));
    if (keys.handover().isEmpty()
        && !keys.dkim2().isEmpty()
        && !author.isAtOrUnder(keys.dkim2().get(0).domain())) {
      Signatory key = keys.dkim2().get(0);
      findings.add(
          new RecordFault(
              Problem.SIGNS_FOR_PARENT,
              "A key of "
                  + key.domain()
                  + " signs DKIM2 for its parent, which other verifiers refuse by default.",
              "Add a key for " + author + "."));
      ParentPolicies.policy(dns, author, key.key())
          .map(
              fault ->
                  fault.at(fault.problem() == Problem.STRICT_POLICY ? Level.ERROR : Level.UNKNOWN))
          .ifPresent(findings::add);
    }
    keys.classic()
        .filter(key -> !KeyRing.isClassicRsa(key.key()))
        .ifPresent(key -> findings.add(KeyChecks.noRsa(key.domain().name())));
    Alignment dmarc = Alignment.of(dns, author, keys.classic().map(Signatory::domain));
    findings.addAll(dmarc.findings());
    return new SenderCheck(from, mailFrom, keys, dmarc, findings);
  }

  boolean uses(String keyName) {
    return Stream.of(keys.handover(), keys.dkim2(), keys.classic().stream().toList())
        .anyMatch(chosen -> names(chosen).contains(keyName));
  }

  private static List<String> names(List<Signatory> keys) {
    return keys.stream().map(Signatory::toString).toList();
  }

  /** Prints the answer, which also depends on the records of the chosen keys. */
  void print(Terminal terminal, Level overall) {
    terminal.print("");
    terminal.print("From " + from + " with MAIL FROM " + mailFrom + ":");
    List<List<String>> rows = new ArrayList<>();
    if (!keys.handover().isEmpty()) {
      rows.add(row("DKIM2 handover", keys.handover()));
    }
    rows.add(row("DKIM2", keys.dkim2()));
    rows.add(row("Classic DKIM", keys.classic().stream().toList()));
    rows.add(List.of("", "DMARC", dmarc.summary()));
    terminal.table(rows);
    for (RecordFault finding : findings) {
      CheckLines.print(terminal, finding.level(), finding.text(), List.of());
      CheckLines.detail(terminal, "Fix: " + finding.fix());
    }
    terminal.print(
        switch (overall) {
          case OK -> "This sender's mail will pass.";
          case WARNING -> "This sender's mail will be signed, but see the warnings.";
          case UNKNOWN -> "It is not known whether this sender's mail will pass.";
          case ERROR -> "This sender's mail will not pass every check.";
        });
  }

  private static List<String> row(String signature, List<Signatory> keys) {
    return List.of("", signature, keys.isEmpty() ? "none" : String.join(", ", names(keys)));
  }

  Json toJson() {
    return new Json()
        .with("from", from.address())
        .with("mailFrom", mailFrom.address())
        .with("handover", names(keys.handover()))
        .with("dkim2", names(keys.dkim2()))
        .with("dkim1", keys.classic().map(Signatory::toString))
        .with("dmarc", dmarc.toJson())
        .with("findings", findings.stream().map(RecordFault::toJson).toList());
  }
}
