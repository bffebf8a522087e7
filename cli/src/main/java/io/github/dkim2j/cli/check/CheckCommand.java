package io.github.dkim2j.cli.check;

import io.github.dkim2j.Dns;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.cli.check.RecordFault.Level;
import io.github.dkim2j.cli.options.ConfigOption;
import io.github.dkim2j.cli.options.DnsOptions;
import io.github.dkim2j.cli.terminal.Exit;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.keys.KeyRing;
import io.github.dkim2j.keys.Keys;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.settings.ConfiguredKey;
import io.github.dkim2j.settings.Settings;
import io.github.dkim2j.settings.SettingsReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares the configured keys with what the world sees. */
@Command(
    name = "check",
    header = "Check the settings, and compare each key with DNS.",
    description = {"Says what is wrong, and how to fix it.", ""},
    footer = {
      "",
      "Exit: 0 in order or only warnings, 1 a record is wrong, 2 bad usage or settings, 75 DNS gave no answer."
    })
public final class CheckCommand implements Callable<Integer> {
  private static final RecordFault IRREGULAR_NAME =
      new RecordFault(
          RecordFault.Problem.IRREGULAR_NAME,
          "Strict DKIM2 verifiers refuse a selector or domain with _, or with - at either end of a label.",
          "Publish the key under a name of letters, digits and inner hyphens.");

  private final Terminal terminal;

  @Mixin ConfigOption config = new ConfigOption();
  @Mixin DnsOptions source = new DnsOptions();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  private record Checked(
      SigningKey key, Optional<Publication> expected, List<RecordFault> findings) {
    String name() {
      return key.selector() + "._domainkey." + key.domain();
    }

    Json toJson() {
      return new Json()
          .with("name", name())
          .with("algorithm", key.algorithm())
          .with("use", key.use())
          .with("result", RecordFault.worst(findings))
          .with("record", expected.map(Publication::text))
          .with("findings", findings.stream().map(RecordFault::toJson).toList());
    }
  }

  public CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<Checked> keys = check(config.load(), source.open());
    Level worst = RecordFault.worst(keys.stream().flatMap(key -> key.findings().stream()).toList());
    if (json) {
      terminal.print(
          new Json()
              .with("result", worst)
              .with("keys", keys.stream().map(Checked::toJson).toList())
              .toString());
    } else {
      keys.forEach(this::print);
    }
    return switch (worst) {
      case OK, WARNING -> Exit.OK;
      case UNKNOWN -> Exit.TEMPORARY;
      case ERROR -> Exit.FAILED;
    };
  }

  private List<Checked> check(Properties properties, Dns dns) {
    List<ConfiguredKey> configured = SettingsReader.keys(properties, Keys.contextLoader());
    List<SigningKey> keys = configured.stream().map(ConfiguredKey::key).toList();
    List<Publication> publications =
        keys.stream().flatMap(key -> Publication.of(key).stream()).toList();
    ParentPolicies policies = new ParentPolicies(dns, keys);
    KeyFileAccess access = new KeyFileAccess(properties, config.file(), terminal.environment());
    Settings settings = SettingsReader.read(properties, Keys.contextLoader(), false);
    Set<Domain> withoutRsa = new HashSet<>(settings.domainsWithoutRsa());
    List<Checked> checked = new ArrayList<>();
    for (ConfiguredKey entry : configured) {
      SigningKey key = entry.key();
      Optional<Publication> expected = Publication.of(key);
      List<RecordFault> findings =
          new ArrayList<>(
              expected
                  .map(
                      ours ->
                          new RecordLookup(dns, Domain.of(key.domain()), ours, publications)
                              .findings())
                  .orElseGet(CheckCommand::notCompared));
      if (withoutRsa.remove(Domain.of(key.domain()))) {
        findings.add(noRsa(key.domain()));
      }
      if (settings.dkim2() && KeyRing.hasIrregularName(key)) {
        findings.add(IRREGULAR_NAME);
      }
      findings.addAll(policies.findings(key));
      findings.addAll(access.findings(entry));
      checked.add(new Checked(key, expected, findings));
    }
    return checked;
  }

  private static RecordFault noRsa(String domain) {
    return new RecordFault(
        RecordFault.Problem.NO_RSA_KEY,
        domain
            + " has no RSA key for classic DKIM, and most mailbox providers verify no other kind.",
        "Run dkim2j keygen "
            + domain
            + " --algorithm rsa --dir DIR, publish the record, and add the key with use=dkim1.");
  }

  private static List<RecordFault> notCompared() {
    return List.of(
        new RecordFault(
            RecordFault.Problem.NOT_COMPARED,
            "The key does not reveal its public half, so it was not compared with DNS.",
            "Sign a message with it, and verify that."));
  }

  private void print(Checked checked) {
    Level level = RecordFault.worst(checked.findings());
    String label = level == Level.OK ? "ok" : level.name();
    String indent = " ".repeat(9);
    terminal.print(
        (label + indent).substring(0, indent.length())
            + checked.name()
            + " ("
            + Json.word(checked.key().algorithm())
            + ", use="
            + Json.word(checked.key().use())
            + ")"
            + (level == Level.OK ? " is published correctly" : ""));
    for (RecordFault finding : checked.findings()) {
      terminal.print(indent + finding.text());
      terminal.print(indent + "Fix: " + finding.fix());
    }
    if (level == Level.ERROR) {
      checked.expected().ifPresent(ours -> terminal.print(indent + "Value: " + ours.text()));
    }
  }
}
