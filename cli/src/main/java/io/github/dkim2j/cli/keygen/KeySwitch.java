package io.github.dkim2j.cli.keygen;

import io.github.dkim2j.Dns;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.chain.Chain;
import io.github.dkim2j.cli.check.CheckedKey;
import io.github.dkim2j.cli.check.KeyChecks;
import io.github.dkim2j.cli.terminal.Exit;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.settings.ConfiguredKey;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** {@code keygen --switch}: lets published standby keys sign, and retires those they replace. */
final class KeySwitch {
  private KeySwitch() {}

  static int run(Rotation rotation, Dns dns, Terminal terminal) {
    List<ConfiguredKey> next = rotation.keys(true);
    if (next.isEmpty()) {
      throw rotation.lacks("on standby: run dkim2j keygen --rotate first");
    }
    KeyChecks checks = new KeyChecks(rotation.survey(), dns);
    List<CheckedKey> faulty =
        next.stream().map(checks::compare).filter(key -> key.exitIfSigning() != Exit.OK).toList();
    if (!faulty.isEmpty()) {
      faulty.forEach(key -> key.print(terminal));
      terminal.error("nothing was switched, since DNS does not show the next keys");
      return faulty.get(0).exitIfSigning();
    }
    List<ConfiguredKey> old =
        rotation.keys(false).stream()
            .filter(entry -> next.stream().anyMatch(heir -> replaces(heir.key(), entry.key())))
            .toList();
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    save(rotation, next, old, now);
    next.forEach(entry -> terminal.print("In use:   " + entry.key()));
    old.forEach(entry -> terminal.print("Retired:  " + entry.key()));
    terminal.print("");
    terminal.print(
        "Applications that follow " + rotation.path() + " switch with their next message.");
    terminal.print(
        "Keep the old records until "
            + now.plus(Chain.MAX_LIFETIME)
            + ", or later if some application switches later.");
    return Exit.OK;
  }

  private static boolean replaces(SigningKey next, SigningKey old) {
    return next.domain().equals(old.domain())
        && next.algorithm() == old.algorithm()
        && (next.use() == old.use() || next.use() == SigningKey.Use.BOTH);
  }

  /** Retirement comes last, so that a copy which is cut short still has a key for everything. */
  private static void save(
      Rotation rotation, List<ConfiguredKey> next, List<ConfiguredKey> old, Instant now) {
    next.forEach(entry -> rotation.file().set(entry.prefix() + "standby", "false"));
    if (!old.isEmpty()) {
      rotation.file().append(old.stream().map(entry -> entry.prefix() + "retired=" + now).toList());
    }
    for (ConfiguredKey entry : rotation.surveyEdited().keys()) {
      if (entry.standby() && next.stream().anyMatch(key -> key.prefix().equals(entry.prefix()))) {
        throw Failure.usage(
            entry.prefix()
                + "standby is not set on a line of "
                + rotation.path()
                + ": move it there");
      }
    }
    try {
      rotation.file().save();
    } catch (IOException e) {
      throw rotation.cannotWrite(e);
    }
  }
}
