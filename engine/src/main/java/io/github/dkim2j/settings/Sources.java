package io.github.dkim2j.settings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The settings that were given, by short name, each from the first source that has it. */
final class Sources {
  private static final String SYSTEM = " (a system property)";

  /** The environment never changes, so it is searched once. */
  private static final SettingLayer PROCESS_VARIABLES = SettingLayer.ofVariables(System.getenv());

  private final SettingLayer own;
  private final SettingLayer system;
  private final SettingLayer variables;
  private final Map<String, String> environment;
  private final List<SettingLayer> layers;
  private final boolean inherits;
  private final Map<String, Setting> settings = new HashMap<>();
  private final NavigableSet<String> keyGroups = new TreeSet<>();

  Sources(Properties properties) {
    this(properties, System.getProperties(), System.getenv(), PROCESS_VARIABLES);
  }

  Sources(Properties properties, Properties system, Map<String, String> environment) {
    this(properties, system, environment, SettingLayer.ofVariables(environment));
  }

  private Sources(
      Properties own, Properties system, Map<String, String> environment, SettingLayer variables) {
    this.own = SettingLayer.of(own, "");
    this.system = SettingLayer.of(system, SYSTEM);
    this.variables = variables;
    this.environment = environment;
    this.layers = List.of(this.own, this.system, variables);
    this.inherits = false;
    merge();
  }

  private Sources(Sources direct, SettingLayer file, boolean fileOverJvm, boolean inherits) {
    own = direct.own;
    system = direct.system;
    variables = direct.variables;
    environment = direct.environment;
    this.inherits = inherits;
    layers = new ArrayList<>(direct.layers);
    layers.add(fileOverJvm ? 1 : layers.size(), file);
    // Whoever starts the process can always take the way back.
    for (SettingLayer layer : List.of(own, system, variables)) {
      Optional.ofNullable(layer.settings().get("mode"))
          .ifPresent(mode -> settings.putIfAbsent("mode", mode));
    }
    merge();
  }

  /**
   * Returns these settings and a file's, which lie lowest unless they are to lie over the JVM's.
   */
  Sources with(FileVersion file, boolean overJvm) {
    return new Sources(this, SettingLayer.of(file), overJvm, inherits);
  }

  /**
   * As {@link #with}, for a file that someone else follows. If these settings name a file too, the
   * keys are that one's alone: two files can give one name to different keys.
   */
  Sources over(FileVersion inherited, boolean overJvm) {
    return new Sources(
        this, SettingLayer.of(ownsConfig() ? inherited.withoutKeys() : inherited), overJvm, true);
  }

  boolean inherits() {
    return inherits;
  }

  /**
   * Returns the name of the file to follow. That of the JVM is the inherited one, if there is one.
   */
  Optional<Setting> config() {
    return inherits && !ownsConfig() ? Optional.empty() : get("config");
  }

  @SuppressWarnings("ReferenceEquality")
  private void merge() {
    for (SettingLayer layer : layers) {
      if (layer != variables) {
        layer.settings().keySet().forEach(this::noteGroup);
      }
    }
    for (SettingLayer layer : layers) {
      layer
          .settings()
          .forEach(
              (name, setting) ->
                  settings.putIfAbsent(layer == variables ? respell(name) : name, setting));
    }
  }

  private void noteGroup(String name) {
    SettingNames.keyGroup(name).ifPresent(keyGroups::add);
  }

  /** The environment cannot spell keys.my-Key., so it joins the key whose name it would spell. */
  private String respell(String name) {
    Optional<String> group = SettingNames.keyGroup(name);
    if (group.isPresent()) {
      for (String known : keyGroups) {
        if (SettingNames.variable(known).equals(SettingNames.variable(group.get()))) {
          return known + name.substring(group.get().length());
        }
      }
      keyGroups.add(group.get());
    }
    return name;
  }

  /** Throws if a source has a name that is no setting, or could not be read. */
  void check() {
    for (SettingLayer layer : layers) {
      layer.check();
    }
    get("config").ifPresent(Setting::file);
  }

  /** Reads {@code mode} alone, which must work whatever else is wrong. */
  Settings.SendMode mode() {
    return get("mode")
        .map(mode -> mode.choice(Settings.SendMode.class))
        .orElse(Settings.SendMode.SIGN);
  }

  boolean ownsConfig() {
    return own.settings().containsKey("config");
  }

  Set<String> names() {
    return Set.copyOf(settings.keySet());
  }

  Optional<Setting> get(String name) {
    return Optional.ofNullable(settings.get(name));
  }

  boolean flag(String name, boolean otherwise) {
    return get(name).map(Setting::flag).orElse(otherwise);
  }

  /** Tells whether a setting with two values has the second. */
  Optional<Boolean> isSecond(String name, String first, String second) {
    return get(name).map(setting -> setting.choice(List.of(first, second)).equals(second));
  }

  /** Returns {@code keys.NAME.} for each named key, in order of name. */
  NavigableSet<String> keyGroups() {
    return keyGroups;
  }

  @Nullable String variable(String name) {
    return environment.get(name);
  }
}
