package io.github.dkim2j.settings;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a settings file held at one moment.
 *
 * @param values every property, in the file's order
 * @param fault why the file cannot be used; the values are then what could still be made out
 * @param endsLine whether its last line is complete
 */
record FileVersion(Map<String, String> values, Optional<String> fault, boolean endsLine) {
  static final FileVersion NONE = new FileVersion(Map.of(), Optional.empty(), true);

  static FileVersion unreadable(String fault) {
    return new FileVersion(Map.of(), Optional.of(fault), true);
  }

  FileVersion withoutFault() {
    return new FileVersion(values, Optional.empty(), endsLine);
  }

  FileVersion withoutKeys() {
    Map<String, String> rest = new LinkedHashMap<>(values);
    SettingNames.OF_A_KEY.forEach(part -> rest.remove(SettingNames.PREFIX + part));
    rest.keySet().removeIf(name -> name.startsWith(SettingNames.PREFIX + SettingNames.KEYS));
    return new FileVersion(rest, fault, endsLine);
  }

  /** Tells whether this could be the start of a file that is to replace an earlier version. */
  boolean mayBeUnfinished(FileVersion earlier) {
    return (earlier.endsLine && !endsLine) || !names().containsAll(earlier.names());
  }

  /** Tells whether the setting that an earlier version ended with is gone. */
  boolean lacksEndOf(FileVersion earlier) {
    List<String> names = List.copyOf(earlier.names());
    return !names.isEmpty() && !values.containsKey(names.get(names.size() - 1));
  }

  private Set<String> names() {
    Set<String> names = new LinkedHashSet<>(values.keySet());
    names.removeIf(name -> !name.startsWith(SettingNames.PREFIX));
    return names;
  }

  /** The values may be keys and passwords. */
  @Override
  public String toString() {
    return values.size() + " settings";
  }
}
