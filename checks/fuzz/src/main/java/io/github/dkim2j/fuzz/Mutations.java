package io.github.dkim2j.fuzz;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Varies seeds in the same way on every run. Jazzer's own seed cannot promise that: its choices
 * follow coverage, which varies with the order of hash tables.
 */
final class Mutations {
  private static final String MEANINGFUL = "\r\n\t \0\u00ff\"\\()<>@,;:=-.|{}[]0123459";

  private final Random random = new Random(1);
  private final List<String> seeds;

  private Mutations(List<String> seeds) {
    this.seeds = seeds;
  }

  static List<String> of(List<String> seeds, int count) {
    return Stream.generate(new Mutations(seeds)::next).limit(count).toList();
  }

  private String next() {
    StringBuilder input = new StringBuilder(seed());
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(input.length() + 1);
      switch (random.nextInt(5)) {
        case 0 -> input.replace(at, at + 1, String.valueOf((char) random.nextInt(256)));
        case 1 -> input.replace(at, at + 1, piece(MEANINGFUL, 1));
        case 2 -> input.insert(at, piece(MEANINGFUL, 2));
        case 3 -> input.insert(at, piece(seed(), 80));
        default -> input.delete(at, at + 1 + random.nextInt(16));
      }
    }
    return input.toString();
  }

  private String seed() {
    return seeds.get(random.nextInt(seeds.size()));
  }

  private String piece(String text, int most) {
    int from = random.nextInt(text.length() + 1);
    return text.substring(from, Math.min(text.length(), from + 1 + random.nextInt(most)));
  }
}
