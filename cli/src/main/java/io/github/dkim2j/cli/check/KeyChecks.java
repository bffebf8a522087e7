package io.github.dkim2j.cli.check;

import io.github.dkim2j.Dns;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.keys.KeyRing;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.settings.ConfiguredKey;
import io.github.dkim2j.settings.KeySurvey;
import io.github.dkim2j.settings.Settings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks the keys of one set of settings. */
public final class KeyChecks {
  private static final RecordFault IRREGULAR_NAME =
      new RecordFault(
          RecordFault.Problem.IRREGULAR_NAME,
          "Strict DKIM2 verifiers refuse a selector or domain with _, or with - at either end of a label.",
          "Publish the key under a name of letters, digits and inner hyphens.");
  private static final RecordFault NOT_COMPARED =
      new RecordFault(
          RecordFault.Problem.NOT_COMPARED,
          "The key does not reveal its public half, so it was not compared with DNS.",
          "Sign a message with it, and verify that.");

  private final Dns dns;
  private final Settings settings;
  private final List<Publication> publications;
  private final ParentPolicies policies;
  private final Set<Domain> withoutRsa;

  public KeyChecks(KeySurvey survey, Dns dns) {
    List<SigningKey> keys = survey.keys().stream().map(ConfiguredKey::key).toList();
    this.dns = dns;
    this.settings = survey.signing().orElseThrow();
    this.publications = keys.stream().flatMap(key -> Publication.of(key).stream()).toList();
    this.policies = new ParentPolicies(dns, keys);
    this.withoutRsa = new HashSet<>(settings.domainsWithoutRsa());
  }

  /** Compares a key with its record. */
  public CheckedKey compare(ConfiguredKey entry) {
    return new CheckedKey(entry, ofRecord(entry.key()));
  }

  /**
   * As {@link #compare}, with all else that can be wrong with a key.
   *
   * @param anySender whether to add what holds only for some senders
   */
  CheckedKey check(ConfiguredKey entry, KeyFileAccess access, boolean anySender) {
    SigningKey key = entry.key();
    List<RecordFault> findings = new ArrayList<>(ofRecord(key));
    if (anySender && withoutRsa.remove(Domain.of(key.domain()))) {
      findings.add(noRsa(key.domain()));
    }
    if (settings.dkim2() && KeyRing.hasIrregularName(key)) {
      findings.add(IRREGULAR_NAME);
    }
    if (anySender) {
      findings.addAll(policies.findings(key));
    }
    findings.addAll(access.findings(entry));
    return new CheckedKey(entry, findings);
  }

  private List<RecordFault> ofRecord(SigningKey key) {
    return Publication.of(key)
        .map(ours -> new RecordLookup(dns, Domain.of(key.domain()), ours, publications).findings())
        .orElse(List.of(NOT_COMPARED));
  }

  static RecordFault noRsa(String domain) {
    return new RecordFault(
        RecordFault.Problem.NO_RSA_KEY,
        domain
            + " has no RSA key for classic DKIM, and most mailbox providers verify no other kind.",
        "Run dkim2j keygen "
            + domain
            + " --algorithm rsa --dir DIR, publish the record, and add the key with use=dkim1.");
  }
}
