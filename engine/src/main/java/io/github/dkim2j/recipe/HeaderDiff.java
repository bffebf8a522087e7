package io.github.dkim2j.recipe;

import io.github.dkim2j.message.Field;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Works out the steps that lead from a header back to its earlier version. */
public final class HeaderDiff {
  private HeaderDiff() {}

  /** Compares fields that are sorted by name, those of one name from the bottom up. */
  public static SortedMap<String, List<Step>> between(List<Field> before, List<Field> after) {
    Map<String, List<Field>> earlier = before.stream().collect(Collectors.groupingBy(Field::key));
    Map<String, List<String>> later =
        after.stream()
            .collect(
                Collectors.groupingBy(
                    Field::key, Collectors.mapping(Field::relaxed, Collectors.toList())));
    SortedMap<String, List<Step>> changes = new TreeMap<>();
    later.keySet().forEach(name -> earlier.putIfAbsent(name, List.of()));
    earlier.forEach(
        (name, wanted) -> {
          List<String> present = later.getOrDefault(name, List.of());
          if (!wanted.stream().map(Field::relaxed).toList().equals(present)) {
            changes.put(name, steps(wanted, present));
          }
        });
    return changes;
  }

  private static List<Step> steps(List<Field> wanted, List<String> present) {
    Map<Integer, Integer> kept =
        CommonLines.greedy(wanted.stream().map(Field::relaxed).toList(), present).stream()
            .collect(Collectors.toMap(CommonLines.Pair::before, CommonLines.Pair::after));
    StepList steps = new StepList();
    for (int i = 0; i < wanted.size(); i++) {
      Integer place = kept.get(i);
      if (place == null) {
        steps.literal(wanted.get(i).value().replace("\r\n", ""));
      } else {
        steps.copy(place + 1L);
      }
    }
    return steps.toList();
  }
}
