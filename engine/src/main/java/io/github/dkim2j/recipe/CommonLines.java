package io.github.dkim2j.recipe;

import com.github.difflib.algorithm.Change;
import com.github.difflib.algorithm.DiffAlgorithmListener;
import com.github.difflib.algorithm.myers.MyersDiff;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds lines that two lists have in the same order, with a bound on the work. */
final class CommonLines {
  /** Myers' algorithm takes time in proportion to this, and memory in proportion to its square. */
  private static final int MAX_EDITS = 600;

  /** The indexes of one line in the two lists. */
  record Pair(int before, int after) {}

  private static final class TooDifferentException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private CommonLines() {}

  /** Returns pairs that ascend in both lists. */
  static List<Pair> of(List<Long> before, List<Long> after) {
    // A line that the other side lacks cannot match, and would only count against the bound.
    int[] left = alsoIn(after, before);
    int[] right = alsoIn(before, after);
    List<Long> leftLines = Arrays.stream(left).mapToObj(before::get).toList();
    List<Long> rightLines = Arrays.stream(right).mapToObj(after::get).toList();
    List<Pair> pairs;
    try {
      pairs = shortest(leftLines, rightLines);
    } catch (TooDifferentException e) {
      pairs = greedy(leftLines, rightLines);
    }
    return pairs.stream().map(pair -> new Pair(left[pair.before()], right[pair.after()])).toList();
  }

  private static int[] alsoIn(List<Long> other, List<Long> lines) {
    Set<Long> known = new HashSet<>(other);
    return IntStream.range(0, lines.size()).filter(i -> known.contains(lines.get(i))).toArray();
  }

  private static List<Pair> shortest(List<Long> before, List<Long> after) {
    List<Change> changes =
        new ArrayList<>(new MyersDiff<Long>().computeDiff(before, after, new Bound()));
    changes.sort(
        Comparator.<Change>comparingInt(change -> change.startOriginal)
            .thenComparingInt(change -> change.startRevised));
    List<Pair> pairs = new ArrayList<>();
    int left = 0;
    int right = 0;
    for (Change change : changes) {
      while (left < change.startOriginal) {
        pairs.add(new Pair(left++, right++));
      }
      left = change.endOriginal;
      right = change.endRevised;
    }
    while (left < before.size()) {
      pairs.add(new Pair(left++, right++));
    }
    return pairs;
  }

  /** Gives each line the next equal one. That is exact if lines were only added. */
  static <T> List<Pair> greedy(List<T> before, List<T> after) {
    Map<T, Deque<Integer>> places = new HashMap<>();
    for (int i = 0; i < after.size(); i++) {
      places.computeIfAbsent(after.get(i), unused -> new ArrayDeque<>(1)).add(i);
    }
    List<Pair> pairs = new ArrayList<>();
    int taken = -1;
    for (int i = 0; i < before.size(); i++) {
      Deque<Integer> candidates = places.getOrDefault(before.get(i), new ArrayDeque<>(0));
      while (!candidates.isEmpty() && candidates.element() <= taken) {
        candidates.remove();
      }
      if (!candidates.isEmpty()) {
        taken = candidates.remove();
        pairs.add(new Pair(i, taken));
      }
    }
    return pairs;
  }

  private static final class Bound implements DiffAlgorithmListener {
    @Override
    public void diffStart() {}

    @Override
    public void diffStep(int edits, int most) {
      if (edits > MAX_EDITS) {
        throw new TooDifferentException();
      }
    }

    @Override
    public void diffEnd() {}
  }
}
