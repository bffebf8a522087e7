package io.github.dkim2j.recipe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.message.Field;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DiffTest {
  private static final List<String> LINES =
      List.of(
          "",
          "",
          "a",
          "b",
          "\"quoted\\\"",
          "\u00c3\u00bc",
          "\u00ff\u00fe",
          "\0\t",
          "\u00f0\u009f\u0098\u0080");

  private static String line(Random random) {
    return random.nextBoolean()
        ? LINES.get(random.nextInt(LINES.size()))
        : "line " + random.nextInt(50);
  }

  private static List<String> edited(List<String> original, Random random) {
    List<String> lines = new ArrayList<>(original);
    for (int edits = random.nextInt(8); edits > 0; edits--) {
      int at = random.nextInt(lines.size() + 1);
      switch (random.nextInt(4)) {
        case 0 -> lines.subList(at, Math.min(lines.size(), at + random.nextInt(9))).clear();
        case 1 -> Collections.rotate(lines, at);
        default ->
            lines.addAll(at, Stream.generate(() -> line(random)).limit(random.nextInt(9)).toList());
      }
    }
    return lines;
  }

  private static byte[] body(List<String> lines) {
    return lines.stream()
        .map(line -> line + "\r\n")
        .collect(Collectors.joining())
        .getBytes(ISO_8859_1);
  }

  private static Optional<List<Step>> diff(byte[] before, byte[] after, int window)
      throws IOException {
    return BodyDiff.between(
        () -> new ByteArrayInputStream(before), new ByteArrayInputStream(after), 64 << 10, window);
  }

  private static Recipe throughJson(Recipe recipe) throws RecipeException {
    return RecipeReader.read(RecipeWriter.write(recipe), 8);
  }

  @Property(seed = "11", tries = 2000)
  void undoingABodyRecipeRestoresTheOriginal(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 80) int window) throws Exception {
    Random random = new Random(seed);
    List<String> original = Stream.generate(() -> line(random)).limit(random.nextInt(60)).toList();
    byte[] revised = body(edited(original, random));
    Recipe recipe =
        throughJson(
            new Recipe(
                new TreeMap<>(),
                new Recipe.Edited(diff(body(original), revised, window).orElseThrow())));

    ByteArrayOutputStream restored = new ByteArrayOutputStream();
    BodyUndo undo = new BodyUndo(((Recipe.Edited) recipe.body()).steps(), restored);
    undo.write(revised);

    assertThat(undo.finish()).isTrue();
    assertThat(restored.toByteArray()).isEqualTo(body(original));
  }

  @Property(seed = "12", tries = 1000)
  void undoingAHeaderRecipeRestoresTheOriginal(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    List<String> original = Stream.generate(() -> line(random)).limit(random.nextInt(12)).toList();
    List<Field> before = fields(original);
    List<Field> after = fields(edited(original, random));
    Recipe recipe = throughJson(new Recipe(HeaderDiff.between(before, after), new Recipe.Lost()));

    assertThat(HeaderUndo.apply(recipe, after, 1 << 20))
        .map(Field::relaxed)
        .isEqualTo(before.stream().map(Field::relaxed).toList());
  }

  private static List<Field> fields(List<String> values) {
    return values.stream()
        .map(value -> Field.of("Name" + value.length() % 3, value))
        .sorted(Comparator.comparing(Field::key))
        .toList();
  }

  private static List<String> numbered(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
  }

  @Test
  void aBodyOfManyWindowsThatWasWrappedTakesOneStep() throws IOException {
    List<String> original = numbered("old ", 5000);
    List<String> wrapped =
        Stream.of(numbered("banner ", 700), original, numbered("footer ", 3))
            .flatMap(List::stream)
            .toList();
    assertThat(diff(body(original), body(wrapped), 200))
        .contains(List.of(new Step.Range(701, 5700)));
  }

  @Test
  void manyAddedCopiesOfOldLinesNeedNoLiterals() throws IOException {
    List<String> original = numbered("old ", 50);
    List<String> padded =
        Stream.concat(Collections.nCopies(5000, "old 7").stream(), original.stream()).toList();
    assertThat(diff(body(original), body(padded), 20_000))
        .contains(List.of(new Step.Range(5001, 5050)));
  }

  @Test
  void aRecipeThatCannotFitIsGivenUp() throws IOException {
    List<String> shuffled = new ArrayList<>(numbered("line ", 50_000));
    Collections.shuffle(shuffled, new Random(1));
    assertThat(diff(body(numbered("line ", 50_000)), body(shuffled), 20_000)).isEmpty();
    assertThat(diff(body(List.of("x".repeat(100_000))), body(List.of("y")), 20_000)).isEmpty();
  }
}
