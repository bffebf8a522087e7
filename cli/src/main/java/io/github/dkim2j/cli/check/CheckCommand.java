package io.github.dkim2j.cli.check;

import io.github.dkim2j.Dns;
import io.github.dkim2j.cli.check.RecordFault.Level;
import io.github.dkim2j.cli.options.ConfigOption;
import io.github.dkim2j.cli.options.DnsOptions;
import io.github.dkim2j.cli.send.SmtpSettings;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.settings.KeySurvey;
import io.github.dkim2j.settings.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares the configured keys with what the world sees. */
@Command(
    name = "check",
    header = "Check the settings, and compare each key with DNS.",
    description = {"Says what is wrong, how to fix it, and what a rotation needs next.", ""},
    footer = {
      "",
      "Exit: 0 in order or only warnings, 1 a record is wrong or the sender would fail, 2 bad usage or settings, 75 DNS gave no answer."
    })
public final class CheckCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin ConfigOption config = new ConfigOption();
  @Mixin DnsOptions source = new DnsOptions();

  @Option(
      names = "--from",
      paramLabel = "ADDR",
      description = "Tell whether mail From this address will pass: its keys, and DMARC.")
  @Nullable String from;

  @Option(
      names = "--mail-from",
      paramLabel = "ADDR",
      description = "That mail's envelope sender. Default: mail.smtp.from, or the From address.")
  @Nullable String mailFrom;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  public CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (from == null && mailFrom != null) {
      throw Failure.usage("--mail-from needs --from");
    }
    Properties properties = config.read();
    KeySurvey survey = config.survey(properties);
    Dns dns = source.open();
    Optional<SenderCheck> sender =
        Optional.ofNullable(from).map(author -> sender(author, properties, survey, dns));
    KeyChecks checks = new KeyChecks(survey, dns);
    KeyFileAccess access = new KeyFileAccess(properties, config.file(), terminal.environment());
    List<CheckedKey> keys =
        survey.keys().stream()
            .filter(entry -> sender.isEmpty() || sender.get().uses(entry.key().toString()))
            .map(entry -> checks.check(entry, access, sender.isEmpty()))
            .toList();
    List<RotationStep> steps = new ArrayList<>(RotationStep.ofStandby(keys, config.asWritten()));
    if (sender.isEmpty()) {
      survey.retired().forEach(key -> steps.add(RotationStep.ofRetired(key, dns, Instant.now())));
    }
    Level worst = worst(keys, steps, sender);
    if (json) {
      terminal.print(
          new Json()
              .with("result", worst)
              .with("mode", survey.mode())
              .with("keys", keys.stream().map(CheckedKey::toJson).toList())
              .with("rotation", steps.stream().map(RotationStep::toJson).toList())
              .with("sender", sender.map(SenderCheck::toJson))
              .toString());
    } else {
      keys.forEach(key -> key.print(terminal));
      steps.forEach(step -> step.print(terminal));
      sender.ifPresent(checked -> checked.print(terminal, worst));
      if (survey.mode() != Settings.SendMode.SIGN) {
        terminal.print(
            "Nothing is signed while mail.dkim2.mode is "
                + Json.word(survey.mode())
                + ". This check shows what sign would do.");
      }
    }
    return worst.exit();
  }

  private static Level worst(
      List<CheckedKey> keys, List<RotationStep> steps, Optional<SenderCheck> sender) {
    List<Level> levels = new ArrayList<>(List.of(Level.OK));
    keys.forEach(key -> levels.add(RecordFault.worst(key.findings())));
    steps.forEach(step -> levels.add(step.level()));
    sender.ifPresent(checked -> levels.add(RecordFault.worst(checked.findings())));
    return Collections.max(levels);
  }

  private SenderCheck sender(String from, Properties properties, KeySurvey survey, Dns dns) {
    Mailbox author = address("--from", from);
    if (author.domain().isEmpty()) {
      throw Failure.usage("--from needs an address with a domain name, not " + Text.quote(from));
    }
    Mailbox envelope =
        Optional.ofNullable(mailFrom)
            .map(given -> address("--mail-from", given))
            .or(
                () ->
                    new SmtpSettings(properties)
                        .get("from")
                        .map(set -> address("mail.smtp.from", set)))
            .orElse(author);
    return SenderCheck.of(survey.signing().orElseThrow(), dns, author, envelope);
  }

  /** People paste a From field with its display name. */
  private static Mailbox address(String source, String text) {
    try {
      return Mailbox.sender(text.replaceFirst("^[^<>]*(<[^<>]*>)\\s*$", "$1"));
    } catch (IllegalArgumentException e) {
      throw Failure.usage(source + ": " + e.getMessage());
    }
  }
}
