package io.github.dkim2j.cli.keygen;

import io.github.dkim2j.cli.options.ConfigOption;
import io.github.dkim2j.cli.terminal.Terminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Tells what was written, and what to do with it. */
record KeygenReport(Terminal terminal, List<FreshKey> keys, Path settings) {
  void ofFirstKeys() {
    files("the settings", Optional.of(settings.resolveSibling(KeygenCommand.ZONE_NAME)));
    records();
    heading("2. Give your application these settings.");
    terminal.print("");
    terminal.print("mail.transport.protocol=dkim2smtp");
    terminal.print(
        "mail.dkim2.config=" + FreshKey.escape(settings.toAbsolutePath().normalize().toString()));
    heading("3. Once the records are published, run: " + check());
  }

  void ofNextKeys(Optional<Path> zone) {
    files("the settings, with the new keys on standby", zone);
    records();
    heading("2. Leave the old records. Their keys go on signing until you switch.");
    heading("3. To see when and how to switch, run: " + check());
  }

  private void files(String ofSettings, Optional<Path> zone) {
    List<List<String>> files = new ArrayList<>();
    keys.forEach(
        key ->
            files.add(
                List.of("", settings.resolveSibling(key.fileName()).toString(), key.purpose())));
    files.add(List.of("", settings.toString(), ofSettings));
    zone.ifPresent(
        path -> files.add(List.of("", path.toString(), "the DNS records, as a zone file")));
    terminal.print("Wrote:");
    terminal.table(files);
  }

  private void records() {
    heading("1. Publish in DNS. If your provider adds your domain to a name, leave that off.");
    for (FreshKey key : keys) {
      terminal.print("");
      terminal.print("Name:  " + key.publication().name());
      terminal.print("Type:  TXT");
      terminal.print("Value: " + key.publication().text());
    }
  }

  private String check() {
    return settings.toString().equals(ConfigOption.USUAL_NAME)
        ? "dkim2j check"
        : "dkim2j check --config " + Terminal.shellWord(settings.toString());
  }

  private void heading(String text) {
    terminal.print("");
    terminal.print(text);
  }
}
