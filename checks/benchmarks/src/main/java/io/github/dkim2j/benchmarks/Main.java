package io.github.dkim2j.benchmarks;

import io.github.dkim2j.benchmarks.measure.Measurement;
import io.github.dkim2j.benchmarks.measure.Measurement.Sampler;
import io.github.dkim2j.benchmarks.workload.Fixtures;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Measures the chosen rows, and writes their table and chart. A missed target is not an error. */
public final class Main {
  private static final int LEAST_ROUNDS = 5;
  private static final int MOST_ROUNDS = 21;
  private static final long ROW_NANOS = TimeUnit.SECONDS.toNanos(8);

  private final Map<Measurement, Sampler> started = new HashMap<>();

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    List<Row> rows;
    try {
      rows = Rows.select(arguments[0]);
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(2);
      return;
    }
    Fixtures.create();
    Main run = new Main();
    List<Result> results = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      run.measure(rows.get(i)).ifPresent(results::add);
      run.finishAllBut(rows.subList(i + 1, rows.size()));
    }
    String table = Table.of(results);
    Files.writeString(Fixtures.OUTPUT.resolve("performance.md"), table);
    Files.writeString(Fixtures.OUTPUT.resolve("performance.svg"), Chart.of(results));
    System.out.println("\n" + table + "\nThe table, its chart and the logs: " + Fixtures.OUTPUT);
  }

  /** Returns empty if one of the two sides cannot be measured here. */
  private Optional<Result> measure(Row row) throws Exception {
    System.out.println(row.id() + ": " + row.work());
    List<Result.Timed> entries = new ArrayList<>();
    List<Sampler> sides = new ArrayList<>();
    for (Row.Entry entry : row.entries()) {
      try {
        sides.add(sampler(entry.measurement()));
        entries.add(new Result.Timed(entry.label(), new Samples(new ArrayList<>())));
      } catch (Measurement.UnavailableException e) {
        System.out.println("  NOT MEASURED: " + e.getMessage());
        if (entries.size() < 2) {
          return Optional.empty();
        }
      }
    }
    long end = System.nanoTime() + ROW_NANOS;
    for (int round = 0;
        round < LEAST_ROUNDS || (round < MOST_ROUNDS && System.nanoTime() < end);
        round++) {
      for (int turn = 0; turn < sides.size(); turn++) {
        // No side always goes first.
        int side = (round + turn) % sides.size();
        entries.get(side).timing().values().add(sides.get(side).sample());
      }
    }
    Result result = new Result(row, entries);
    System.out.println("  " + result.figure() + " (" + result.spread() + ")");
    return Optional.of(result);
  }

  private Sampler sampler(Measurement measurement) throws Exception {
    Sampler sampler = started.get(measurement);
    if (sampler == null) {
      sampler = measurement.start();
      started.put(measurement, sampler);
    }
    return sampler;
  }

  private void finishAllBut(List<Row> later) throws Exception {
    Set<Measurement> needed =
        later.stream()
            .flatMap(row -> row.entries().stream())
            .map(Row.Entry::measurement)
            .collect(Collectors.toSet());
    for (Map.Entry<Measurement, Sampler> entry : started.entrySet()) {
      if (!needed.contains(entry.getKey())) {
        entry.getValue().finish();
      }
    }
    started.keySet().retainAll(needed);
  }
}
