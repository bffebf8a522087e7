package io.github.dkim2j.benchmarks;

import java.util.List;

/** One value for each round of a row. */
record Samples(List<Double> values) {
  double median() {
    return quantile(0.5);
  }

  /** Interpolates between the two nearest values. */
  double quantile(double share) {
    List<Double> sorted = values.stream().sorted().toList();
    double place = share * (sorted.size() - 1);
    double below = sorted.get((int) place);
    return below + (place % 1) * (sorted.get((int) Math.ceil(place)) - below);
  }
}
