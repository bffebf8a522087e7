package io.github.dkim2j.cli.check;

import io.github.dkim2j.SigningKey;
import io.github.dkim2j.cli.check.RecordFault.Level;
import io.github.dkim2j.cli.terminal.Exit;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.keys.Corretto;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.settings.ConfiguredKey;
import java.util.List;
import java.util.Optional;

/** A key, and what is wrong with it or its record. */
public final class CheckedKey {
  private final ConfiguredKey entry;
  private final List<RecordFault> findings;

  CheckedKey(ConfiguredKey entry, List<RecordFault> findings) {
    this.entry = entry;
    this.findings = findings;
  }

  String name() {
    return entry.key().selector() + "._domainkey." + entry.key().domain();
  }

  ConfiguredKey entry() {
    return entry;
  }

  /** Returns the exit code that its findings would give if it signed. */
  public int exitIfSigning() {
    return RecordFault.worst(findings).exit();
  }

  boolean isPublished() {
    return exitIfSigning() == Exit.OK;
  }

  /** No mail depends on a key that stands by, so a monitor must not take it for an outage. */
  List<RecordFault> findings() {
    return entry.standby()
        ? findings.stream().map(finding -> finding.at(Level.WARNING)).toList()
        : findings;
  }

  private Optional<String> record() {
    return Publication.of(entry.key()).map(Publication::text);
  }

  public void print(Terminal terminal) {
    SigningKey key = entry.key();
    Level level = RecordFault.worst(findings());
    CheckLines.print(
        terminal,
        level,
        name()
            + " ("
            + Json.word(key.algorithm())
            + ", use="
            + Json.word(key.use())
            + (entry.standby() ? ", on standby)" : ")")
            + (level == Level.OK ? " is published correctly" : ""),
        findings);
    Corretto.providerOf(key).ifPresent(name -> CheckLines.detail(terminal, "Signs with " + name));
    if (RecordFault.worst(findings) == Level.ERROR) {
      record().ifPresent(text -> CheckLines.detail(terminal, "Value: " + text));
    }
  }

  Json toJson() {
    return new Json()
        .with("name", name())
        .with("algorithm", entry.key().algorithm())
        .with("use", entry.key().use())
        .with("standby", entry.standby())
        .with("provider", Corretto.providerOf(entry.key()))
        .with("result", RecordFault.worst(findings()))
        .with("record", record())
        .with("findings", findings().stream().map(RecordFault::toJson).toList());
  }
}
