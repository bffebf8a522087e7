package io.github.dkim2j.cdi.configuration;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.settings.SettingNames;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the configurations in a source, and the settings that each of them has of its own. */
public final class Configurations {
  static final String PREFIX = "dkim2j.";
  static final String SESSION = "session";

  private static final String NAME = "[a-z0-9]+(?:-[a-z0-9]+)*";

  /** Other names under {@code mail.} belong to the application. */
  private static final String SETTING =
      "MAIL_(?:(?:DKIM2|(?:DKIM2)?SMTPS?|TRANSPORT|MIME|DEBUG)_\\w+|HOST|USER|PASSWORD|FROM|DEBUG)";

  private static final Pattern SETTING_VARIABLE = Pattern.compile(SETTING);
  private static final Pattern NAMED_VARIABLE =
      Pattern.compile("DKIM2J_(\\w+?)_(?:SESSION|" + SETTING + ")");

  private static final Pattern SLIP = Pattern.compile("(?i)dkim2j\\.(?:(se[a-z]{3,7})|mail\\..+)");

  /** Asked for by name: not every source can list what it has, and a variable has no case. */
  private static final List<String> WELL_KNOWN =
      Stream.concat(SettingNames.all().stream(), ServerSettings.wellKnown()).toList();

  private final SettingSource source;
  private final Set<String> listed;

  public Configurations(SettingSource source) {
    this.source = source;
    this.listed = new TreeSet<>(source.names());
  }

  /** Returns the names of the configurations, apart from the default one. It reads no value. */
  public Set<String> names() {
    return listed.stream()
        .flatMap(name -> configurationOf(name).stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static Optional<String> configurationOf(String name) {
    Matcher named = NAMED_VARIABLE.matcher(Variables.spell(name));
    return named.matches()
        ? Optional.of(named.group(1).toLowerCase(Locale.ROOT).replace('_', '-'))
        : Optional.empty();
  }

  /**
   * Reads one configuration, the default one if the name is empty.
   *
   * @throws Dkim2Exception if it does not exist, or one of its names is not a setting
   */
  public Configuration read(String name) {
    refuseSlips();
    Map<String, String> shared = settings("");
    source.get(PREFIX + SESSION).ifPresent(jndi -> shared.put(SESSION, jndi));
    return new Configuration(name, name.isEmpty() ? Map.of() : own(name), shared);
  }

  /** Ignored, these would send the mail to localhost in place of the intended server. */
  private void refuseSlips() {
    for (String name : listed) {
      Matcher slip = SLIP.matcher(name);
      if (slip.matches() && !name.equals(PREFIX + SESSION) && configurationOf(name).isEmpty()) {
        throw new Dkim2Exception(
            slip.group(1) != null
                ? "unknown setting " + name + "; did you mean " + PREFIX + SESSION + "?"
                : "a setting starts with dkim2j.mail.: drop the dkim2j., or put a name after it");
      }
    }
  }

  private Map<String, String> own(String name) {
    if (!name.matches(NAME)) {
      throw new Dkim2Exception("a name has only lower-case letters, digits and hyphens");
    }
    String prefix = PREFIX + name + ".";
    Map<String, String> own = settings(prefix);
    source.get(prefix + SESSION).ifPresent(jndi -> own.put(SESSION, jndi));
    refuseStrangers(prefix);
    if (own.isEmpty()) {
      Set<String> others = names();
      throw new Dkim2Exception(
          "no setting starts with "
              + prefix
              + "mail."
              + (others.isEmpty() ? "" : "; there are settings for " + String.join(", ", others)));
    }
    return own;
  }

  private void refuseStrangers(String prefix) {
    for (String name : listed) {
      if (name.startsWith(prefix) && configurationOf(name).isEmpty()) {
        // A line that lacks its "=" makes the value part of the name.
        String shown = name.substring(prefix.length()).replaceFirst("(?is)(?<=password|key).+", "");
        throw new Dkim2Exception(
            "unknown setting "
                + Text.printable(prefix + shown)
                + "; what follows "
                + prefix
                + " is session, or a whole name such as mail.dkim2.domain or mail.smtp.host");
      }
    }
  }

  private Map<String, String> settings(String prefix) {
    Set<String> variables = variables(prefix);
    Set<String> names = new LinkedHashSet<>(WELL_KNOWN);
    names.addAll(written(prefix, variables));
    for (String variable : variables) {
      // The engine checks the unprefixed variables itself, and knows those that Kubernetes adds.
      boolean leftToEngine =
          prefix.isEmpty()
              && variable.startsWith("MAIL_DKIM2_")
              && SettingNames.ofVariable(variable).isEmpty();
      if (!leftToEngine) {
        names.add(Variables.setting(variable, names));
      }
    }
    Map<String, String> settings = new TreeMap<>();
    names.forEach(name -> source.get(prefix + name).ifPresent(value -> settings.put(name, value)));
    return settings;
  }

  /** Returns the variables that stand for settings, without the prefix. */
  private Set<String> variables(String prefix) {
    return below(
            Variables.spell(prefix),
            listed.stream().filter(Variables::isVariable).map(Variables::spell))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Some sources also list each variable with dots for all its underscores, which is no help. */
  private List<String> written(String prefix, Set<String> variables) {
    return below(prefix, listed.stream())
        .filter(name -> name.startsWith("mail."))
        .filter(name -> !variables.contains(Variables.spell(name)) || !name.matches("[a-z0-9.]+"))
        .toList();
  }

  private static Stream<String> below(String prefix, Stream<String> names) {
    return names
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()))
        .filter(name -> SETTING_VARIABLE.matcher(Variables.spell(name)).matches());
  }
}
