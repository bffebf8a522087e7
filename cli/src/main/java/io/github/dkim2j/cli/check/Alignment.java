package io.github.dkim2j.cli.check;

import io.github.dkim2j.Dns;
import io.github.dkim2j.cli.check.RecordFault.Level;
import io.github.dkim2j.cli.check.RecordFault.Problem;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.message.Domain;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Whether a classic signature counts for a From domain under DMARC.
 *
 * @param aligned empty if there is no record to judge by
 */
record Alignment(
    Domain from, Optional<Dmarc> record, Optional<Boolean> aligned, List<RecordFault> findings) {
  static Alignment of(Dns dns, Domain from, Optional<Domain> signer) {
    try {
      Optional<Dmarc> record = Dmarc.governing(dns, from);
      return record.isPresent()
          ? under(record.get(), dns, from, signer)
          : unjudged(
              from,
              new RecordFault(
                  Problem.NO_DMARC,
                  from
                      + " has no DMARC record, or several at one name, and large mailbox providers ask bulk senders for one.",
                  "Publish one TXT record at _dmarc." + from + ", such as: v=DMARC1; p=none"));
    } catch (IOException e) {
      return unjudged(
          from,
          new RecordFault(
              Problem.DNS_UNAVAILABLE,
              "DNS gave no answer about DMARC: " + Failure.explain(e),
              "Try again later, or ask another resolver with --dns."));
    }
  }

  private static Alignment unjudged(Domain from, RecordFault why) {
    return new Alignment(from, Optional.empty(), Optional.empty(), List.of(why));
  }

  private static Alignment under(Dmarc record, Dns dns, Domain from, Optional<Domain> signer)
      throws IOException {
    boolean aligned =
        signer.isPresent()
            && (signer.get().equals(from)
                || (!record.isStrict()
                    && Dmarc.organisation(dns, from)
                        .equals(Dmarc.organisation(dns, signer.get()))));
    return new Alignment(
        from,
        Optional.of(record),
        Optional.of(aligned),
        aligned ? List.of() : List.of(fault(record, from, signer)));
  }

  private static RecordFault fault(Dmarc record, Domain from, Optional<Domain> signer) {
    String fix = "Add an RSA key for " + from + " with use=dkim1, and leave dkim1 on.";
    if (!record.isStrict()
        && signer.filter(own -> own.isAtOrUnder(from) || from.isAtOrUnder(own)).isPresent()) {
      return new RecordFault(
          Problem.ALIGNMENT_VARIES,
          "The DMARC records do not show that "
              + signer.get()
              + " and "
              + from
              + " have one owner. Only receivers that go by the public suffix list may align them.",
          "Publish a DMARC record for the domain that both lie under. Or: " + fix);
    }
    String policy = record.policyFor(from);
    RecordFault fault =
        new RecordFault(
            Problem.NOT_ALIGNED,
            signer
                    .map(own -> "The classic signature of " + own + " does not align with " + from)
                    .orElse("There is no classic signature")
                + (record.isStrict() && signer.isPresent() ? " under adkim=s" : "")
                + ", so DMARC rests on SPF alone. Its policy is "
                + policy
                + ".",
            fix);
    return policy.equals("none") ? fault.at(Level.WARNING) : fault;
  }

  String summary() {
    return record
        .map(
            found ->
                (aligned.orElseThrow() ? "aligned" : "not aligned")
                    + " under "
                    + found.name()
                    + (found.isStrict() ? " (strict" : " (relaxed")
                    + ", policy "
                    + found.policyFor(from)
                    + ")")
        .orElse("no record found");
  }

  Json toJson() {
    return new Json()
        .with("name", record.map(Dmarc::name))
        .with("policy", record.map(found -> found.policyFor(from)))
        .with("strict", record.map(Dmarc::isStrict))
        .with("aligned", aligned);
  }
}
