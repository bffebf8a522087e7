package io.github.dkim2j.counts;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** Numbers by name. A service may sign for any number of domains, so late names share one. */
public final class Tally {
  static final int MAX_NAMES = 100;
  static final String OTHERS = "(other)";

  private final Map<String, LongAdder> numbers = new ConcurrentHashMap<>();
  private final List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();

  Tally() {}

  void increment(String name) {
    LongAdder number = numbers.get(name);
    if (number != null) {
      number.increment();
      return;
    }
    String kept = admit(name);
    for (Consumer<String> watcher : watchers) {
      try {
        watcher.accept(kept);
      } catch (RuntimeException e) {
        System.getLogger("io.github.dkim2j")
            .log(System.Logger.Level.DEBUG, "a meter was refused; sending is unaffected", e);
      }
    }
  }

  private synchronized String admit(String name) {
    String kept = numbers.size() < MAX_NAMES || numbers.containsKey(name) ? name : OTHERS;
    numbers.computeIfAbsent(kept, unused -> new LongAdder()).increment();
    return kept;
  }

  /** Tells the watcher of each name, now and as it comes: perhaps more than once. */
  public void watch(Consumer<String> watcher) {
    watchers.add(watcher);
    numbers.keySet().forEach(watcher);
  }

  public void unwatch(Consumer<String> watcher) {
    watchers.remove(watcher);
  }

  public long of(String name) {
    LongAdder number = numbers.get(name);
    return number == null ? 0 : number.sum();
  }

  public long total() {
    return numbers.values().stream().mapToLong(LongAdder::sum).sum();
  }

  SortedMap<String, Long> byName() {
    SortedMap<String, Long> sums = new TreeMap<>();
    numbers.forEach((name, number) -> sums.put(name, number.sum()));
    return sums;
  }
}
