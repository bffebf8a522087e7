package io.github.dkim2j.agent.packing;

import static java.util.Objects.requireNonNull;

import io.github.dkim2j.agent.Agent;
import io.github.dkim2j.agent.PrivateLoader;
import io.github.dkim2j.agent.lowering.Backporting;
import io.github.dkim2j.agent.lowering.Desugaring;
import io.github.dkim2j.agent.lowering.Java8Check;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Chooses the jar's classes, lowers our own, and gives each its entry. */
final class AgentClasses {
  private static final byte JAVA_6 = 50;
  private static final int MAJOR_VERSION_OFFSET = 7;
  private static final String OURS = "io/github/dkim2j/";
  private static final String BACKPORTS = OURS + "agent/java8/";
  private static final String ENTRY = fileOf(Agent.class);
  private static final List<String> VISIBLE = List.of(ENTRY, fileOf(PrivateLoader.class));

  private AgentClasses() {}

  private static String fileOf(Class<?> type) {
    return type.getName().replace('.', '/') + ".class";
  }

  /**
   * Takes the class files of the class path, and returns the jar's entries.
   *
   * @throws IllegalStateException naming each reference that would not link on Java 8
   */
  static Map<String, byte[]> entries(Map<String, byte[]> available) {
    List<String> roots =
        available.keySet().stream().filter(name -> name.startsWith(OURS + "agent/")).toList();
    Map<String, byte[]> own = new TreeMap<>();
    Map<String, byte[]> libraries = new TreeMap<>();
    for (String name : ReachableClasses.from(roots, available)) {
      (name.startsWith(OURS) ? own : libraries).put(name, available.get(name));
    }
    libraries.computeIfPresent(EarlyLogger.FILE, (name, content) -> EarlyLogger.defer(content));
    Map<String, byte[]> desugared = Desugaring.apply(own);
    Map<String, byte[]> backported = Backporting.apply(desugared);
    desugared.keySet().removeIf(name -> name.startsWith(BACKPORTS));
    backported
        .entrySet()
        .removeIf(
            file ->
                VISIBLE.contains(file.getKey())
                    || Arrays.equals(file.getValue(), desugared.get(file.getKey())));
    check(List.of(libraries, desugared, backported));

    Map<String, byte[]> entries = new TreeMap<>();
    libraries.forEach((name, content) -> entries.put(PrivateLoader.entryName(name), content));
    desugared.forEach(
        (name, content) ->
            entries.put(VISIBLE.contains(name) ? name : PrivateLoader.entryName(name), content));
    backported.forEach(
        (name, content) ->
            entries.put(PrivateLoader.entryName(PrivateLoader.BACKPORTED + name), content));
    requireNonNull(entries.get(ENTRY))[MAJOR_VERSION_OFFSET] = JAVA_6;
    return entries;
  }

  private static void check(List<Map<String, byte[]>> layers) {
    Map<String, byte[]> seenByJava8 = new TreeMap<>();
    layers.forEach(seenByJava8::putAll);
    Set<String> faults = Java8Check.faults(seenByJava8);
    if (!faults.isEmpty()) {
      throw new IllegalStateException(
          "The agent would not run on Java 8. Use an older API, or add a @Backport to io.github.dkim2j.agent.java8:\n  "
              + String.join("\n  ", faults));
    }
  }
}
