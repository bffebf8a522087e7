package io.github.dkim2j.cli.check;

import io.github.dkim2j.Dns;
import io.github.dkim2j.message.Domain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The DMARC record that governs a From domain. Organisational domains are found by walking up the
 * DNS tree, which needs no list of public suffixes.
 */
record Dmarc(Domain at, Map<String, String> tags) {
  private static final Pattern VERSION =
      Pattern.compile("(?s)[vV][ \\t]*=[ \\t]*DMARC1[ \\t]*(;.*)?");

  /** Returns the domain's own record, or else its organisation's, or else its public suffix's. */
  static Optional<Dmarc> governing(Dns dns, Domain from) throws IOException {
    Optional<Dmarc> own = at(dns, from);
    if (own.isPresent()) {
      return own;
    }
    List<Dmarc> found = walk(dns, from);
    Domain organisation = organisation(from, found);
    return found.stream().filter(record -> organisation.isAtOrUnder(record.at)).findFirst();
  }

  static Domain organisation(Dns dns, Domain domain) throws IOException {
    return organisation(domain, walk(dns, domain));
  }

  private static Domain organisation(Domain domain, List<Dmarc> found) {
    if (found.isEmpty()) {
      return domain;
    }
    Dmarc top = found.get(found.size() - 1);
    if (!top.tag("psd").equals("y")) {
      return top.at;
    }
    return RecordLookup.zones(domain).stream()
        .filter(zone -> zone.parent().orElseThrow().equals(top.at))
        .findFirst()
        .orElse(domain);
  }

  /** Lists the records from a domain upwards, as far as one that says where it stands. */
  private static List<Dmarc> walk(Dns dns, Domain start) throws IOException {
    List<Dmarc> found = new ArrayList<>();
    for (Optional<Domain> next = Optional.of(start); next.isPresent(); next = next.get().parent()) {
      Optional<Dmarc> record = at(dns, next.get());
      record.ifPresent(found::add);
      if (record.filter(last -> last.tag("psd").matches("[yn]")).isPresent()) {
        break;
      }
    }
    return found;
  }

  /** Receivers ignore all of several records. */
  private static Optional<Dmarc> at(Dns dns, Domain domain) throws IOException {
    List<String> records =
        dns.txt("_dmarc." + domain, RecordLookup.TIMEOUT).stream()
            .filter(VERSION.asMatchPredicate())
            .toList();
    if (records.size() != 1) {
      return Optional.empty();
    }
    Map<String, String> tags = new HashMap<>();
    for (String tag : records.get(0).toLowerCase(Locale.ROOT).split(";", -1)) {
      String[] parts = tag.split("=", 2);
      if (parts.length == 2) {
        tags.putIfAbsent(parts[0].strip(), parts[1].strip());
      }
    }
    return Optional.of(new Dmarc(domain, tags));
  }

  private String tag(String name) {
    return tags.getOrDefault(name, "");
  }

  String name() {
    return "_dmarc." + at;
  }

  boolean isStrict() {
    return tag("adkim").equals("s");
  }

  /** Returns {@code none}, {@code quarantine} or {@code reject}. */
  String policyFor(Domain from) {
    String policy = from.equals(at) ? tag("p") : tags.getOrDefault("sp", tag("p"));
    return policy.matches("quarantine|reject") ? policy : "none";
  }
}
