package io.github.dkim2j.cli.check;

import io.github.dkim2j.Dns;
import io.github.dkim2j.cli.check.RecordFault.Level;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.keys.KeyRecord;
import io.github.dkim2j.settings.RetiredKey;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What a rotation needs next.
 *
 * @param subject a domain whose next keys stand by, or the name of a retired key
 * @param until when a retired key's record may go
 */
record RotationStep(String subject, Chore action, Optional<Instant> until, String text) {
  /** The names are part of the JSON output. */
  enum Chore {
    PUBLISH,
    SWITCH,
    KEEP_RECORD,
    RESTORE_RECORD,
    REMOVE_RECORD,
    REMOVE_SETTINGS
  }

  /** Returns a step for each domain with keys on standby, given how to name the settings file. */
  static List<RotationStep> ofStandby(List<CheckedKey> keys, String configOption) {
    return keys.stream()
        .filter(key -> key.entry().standby())
        .collect(
            Collectors.groupingBy(
                key -> key.entry().key().domain(), TreeMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(next -> ofStandby(next.getKey(), next.getValue(), configOption))
        .toList();
  }

  private static RotationStep ofStandby(String domain, List<CheckedKey> next, String configOption) {
    return next.stream().allMatch(CheckedKey::isPublished)
        ? new RotationStep(
            domain,
            Chore.SWITCH,
            Optional.empty(),
            "The next keys of "
                + domain
                + " are published. Once all of its name servers have them, run: dkim2j keygen "
                + domain
                + " --switch"
                + configOption)
        : new RotationStep(
            domain,
            Chore.PUBLISH,
            Optional.empty(),
            "The next keys of "
                + domain
                + " are not published yet. Publish them, and run this check again.");
  }

  static RotationStep ofRetired(RetiredKey key, Dns dns, Instant now) {
    boolean needed = now.isBefore(key.neededUntil());
    Chore action =
        isGone(key, dns)
            ? (needed ? Chore.RESTORE_RECORD : Chore.REMOVE_SETTINGS)
            : (needed ? Chore.KEEP_RECORD : Chore.REMOVE_RECORD);
    String tidy =
        "Delete its key file, unless another key shares that, and its settings: "
            + key.prefix()
            + "domain, selector, key, retired and any others of that key.";
    String text =
        switch (action) {
          case KEEP_RECORD ->
              "Keep its record until " + key.neededUntil() + ", for mail that is on its way.";
          case RESTORE_RECORD ->
              "Its record is gone, so mail that it signed fails. Unless the key has leaked, publish it until "
                  + key.neededUntil()
                  + ".";
          case REMOVE_RECORD -> "Its record may go now. " + tidy;
          default -> "Its record is gone. " + tidy;
        };
    return new RotationStep(
        key.name(), action, Optional.of(key.neededUntil()), key.name() + " is retired. " + text);
  }

  /** Without an answer, the date alone decides. An empty {@code p=} revokes a key. */
  private static boolean isGone(RetiredKey key, Dns dns) {
    try {
      return dns.txt(key.name(), RecordLookup.TIMEOUT).stream()
          .filter(KeyRecord::mayBeKey)
          .allMatch(text -> text.matches("(?s)(.*;)?\\s*p\\s*=\\s*(;.*)?"));
    } catch (IOException e) {
      return false;
    }
  }

  Level level() {
    return action == Chore.RESTORE_RECORD ? Level.WARNING : Level.OK;
  }

  void print(Terminal terminal) {
    CheckLines.line(terminal, level() == Level.OK ? "next" : level().name(), text);
  }

  Json toJson() {
    return new Json()
        .with("name", subject)
        .with("step", action)
        .with("until", until.map(Instant::toString))
        .with("text", text);
  }
}
