package io.github.dkim2j.cli.keygen;

import io.github.dkim2j.SigningKey;
import io.github.dkim2j.cli.files.NewFiles;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.settings.ConfiguredKey;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** {@code keygen --rotate}: puts a successor on standby for each key that signs. */
final class NextKeys {
  private final Rotation rotation;

  /** The names in DNS, and the prefixes in the settings, that keys have. */
  private final Set<String> takenNames = new HashSet<>();

  /** Each new key, with the file whose readers it gets. */
  private final Map<FreshKey, Path> keys = new LinkedHashMap<>();

  private NextKeys(Rotation rotation) {
    this.rotation = rotation;
    rotation
        .survey()
        .keys()
        .forEach(entry -> takenNames.addAll(List.of(entry.key().toString(), entry.prefix())));
    rotation
        .survey()
        .retired()
        .forEach(key -> takenNames.addAll(List.of(key.name(), key.prefix())));
  }

  /**
   * Makes and saves the keys.
   *
   * @param kinds the kinds to replace, or none for all
   * @param selectors gives the selector that a kind gets unless it is taken
   */
  static List<FreshKey> add(
      Rotation rotation, Set<KeyKind> kinds, Function<KeyKind, String> selectors) {
    if (!rotation.keys(true).isEmpty()) {
      throw Failure.usage(
          rotation.keys(true).get(0).key()
              + " is on standby already: run dkim2j check, which shows its record and the next step");
    }
    NextKeys next = new NextKeys(rotation);
    Set<List<Object>> replaced = new HashSet<>();
    for (ConfiguredKey entry : rotation.keys(false)) {
      SigningKey old = entry.key();
      KeyKind kind = KeyKind.of(old.algorithm());
      if ((kinds.isEmpty() || kinds.contains(kind))
          && replaced.add(List.of(old.domain(), kind, old.use()))) {
        next.generate(entry, kind, selectors.apply(kind));
      }
    }
    if (next.keys.isEmpty()) {
      throw rotation.lacks(kinds.isEmpty() ? "to rotate" : "of that algorithm to rotate");
    }
    try {
      next.save();
    } catch (IOException e) {
      throw rotation.cannotWrite(e);
    }
    return List.copyOf(next.keys.keySet());
  }

  private void generate(ConfiguredKey old, KeyKind kind, String wanted) {
    Domain domain = Domain.of(old.key().domain());
    String selector = wanted;
    for (int number = 2; !claim(selector, domain); number++) {
      selector = wanted + "-" + number;
    }
    File oldFile = new File(rotation.location(old));
    keys.put(
        FreshKey.generate(kind, domain, selector, old.key().use()),
        oldFile.isFile() ? oldFile.toPath() : rotation.path());
  }

  private boolean claim(String selector, Domain domain) {
    return !Files.exists(rotation.path().resolveSibling(FreshKey.fileName(selector, domain.name())))
        && takenNames.add(FreshKey.prefix(domain.name(), selector))
        && takenNames.add(selector + "._domainkey." + domain);
  }

  /** The keys are on the disk before the settings name them, and go again if that fails. */
  private void save() throws IOException {
    List<Path> written = new ArrayList<>();
    try (NewFiles files = new NewFiles()) {
      for (FreshKey key : keys.keySet()) {
        files.add(fileOf(key), NewFiles.Readers.OWNER, key::writePem);
        rotation.file().append(key.standbySettings().toList());
      }
      files.commit();
      keys.keySet().forEach(key -> written.add(fileOf(key)));
      for (Map.Entry<FreshKey, Path> key : keys.entrySet()) {
        EditedFile.copyAccess(key.getValue(), fileOf(key.getKey()), false);
      }
      rotation.surveyEdited();
      rotation.file().save();
      written.clear();
    } finally {
      for (Path file : written) {
        Files.deleteIfExists(file);
      }
    }
  }

  private Path fileOf(FreshKey key) {
    return rotation.path().resolveSibling(key.fileName());
  }

  /** Adds the records to the zone file that {@code keygen} wrote, if that is still there. */
  static Optional<Path> addToZone(Path settings, List<FreshKey> keys) throws IOException {
    Path path = settings.resolveSibling(KeygenCommand.ZONE_NAME);
    if (!Files.isRegularFile(path)) {
      return Optional.empty();
    }
    EditedFile zone = new EditedFile(path);
    zone.append(keys.stream().map(key -> key.publication().zoneLine()).toList());
    zone.save();
    return Optional.of(path);
  }
}
