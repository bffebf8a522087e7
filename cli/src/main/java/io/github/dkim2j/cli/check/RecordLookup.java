package io.github.dkim2j.cli.check;

import io.github.dkim2j.Dns;
import io.github.dkim2j.cli.check.RecordFault.Problem;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.keys.KeyRecord;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.message.Domain;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a key's record in DNS, or the reason why a verifier would not. */
final class RecordLookup {
  static final Duration TIMEOUT = Duration.ofSeconds(10);

  private static final Pattern KEY_TAG = Pattern.compile("(?:^|[;\\s\"])p\\s*=");

  private final Dns dns;
  private final Domain domain;
  private final Publication ours;
  private final RecordComparison comparison;

  RecordLookup(Dns dns, Domain domain, Publication ours, List<Publication> configured) {
    this.dns = dns;
    this.domain = domain;
    this.ours = ours;
    this.comparison = new RecordComparison(ours, configured);
  }

  List<RecordFault> findings() {
    List<String> records;
    try {
      records = dns.txt(ours.name(), TIMEOUT);
    } catch (IOException e) {
      return List.of(
          new RecordFault(
              Problem.DNS_UNAVAILABLE,
              "DNS gave no answer: " + Failure.explain(e),
              "Try again later, or ask another resolver with --dns."));
    }
    List<String> keys = records.stream().filter(KeyRecord::mayBeKey).toList();
    if (keys.size() > 1) {
      return List.of(
          new RecordFault(
              Problem.SEVERAL_RECORDS,
              "The name has "
                  + keys.size()
                  + " records that could be keys, and verifiers refuse more than one.",
              "Keep one record. A long value goes in several strings of that record, not in several records."));
    }
    // A record with a damaged v= is invisible to verifiers, but it is the one to repair.
    return keys.stream()
        .findFirst()
        .or(() -> records.stream().filter(RecordLookup::looksLikeKey).findFirst())
        .map(comparison::findings)
        .orElseGet(() -> List.of(missing()));
  }

  private static boolean looksLikeKey(String record) {
    return KEY_TAG.matcher(record).find() && !record.startsWith("v=DMARC");
  }

  /** Control panels add the zone's name to what is typed. The zone may be any parent. */
  private RecordFault missing() {
    for (Domain zone : zones(domain)) {
      String doubled = ours.name() + "." + zone;
      if (hasKey(doubled)) {
        String relative = ours.name().substring(0, ours.name().length() - zone.name().length() - 1);
        return new RecordFault(
            Problem.DOUBLED_DOMAIN,
            "The record is at " + doubled + ", with the domain twice.",
            "Your DNS provider adds the domain itself. Name the record just "
                + relative
                + ", or end its full name with a dot.");
      }
    }
    return new RecordFault(
        Problem.ABSENT,
        "No key is published at this name.",
        "Publish the TXT record below. If you just did, wait until caches have forgotten its absence.");
  }

  /** Returns a domain and its parents, without the top-level domain. */
  static List<Domain> zones(Domain domain) {
    return Stream.iterate(
            domain, zone -> zone.parent().isPresent(), zone -> zone.parent().orElseThrow())
        .toList();
  }

  private boolean hasKey(String name) {
    try {
      return Domain.parse(name).isPresent()
          && dns.txt(name, TIMEOUT).stream().anyMatch(RecordLookup::looksLikeKey);
    } catch (IOException e) {
      // This was only a guess at the cause. The record is absent either way.
      return false;
    }
  }
}
