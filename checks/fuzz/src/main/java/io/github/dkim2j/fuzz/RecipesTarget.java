package io.github.dkim2j.fuzz;

import static io.github.dkim2j.fuzz.Invariants.require;
import static io.github.dkim2j.fuzz.Invariants.requireEqual;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.recipe.BodyUndo;
import io.github.dkim2j.recipe.HeaderUndo;
import io.github.dkim2j.recipe.Recipe;
import io.github.dkim2j.recipe.RecipeException;
import io.github.dkim2j.recipe.RecipeReader;
import io.github.dkim2j.recipe.Step;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads an input as a recipe, a NUL and a body. The engine's streaming undo must agree with a plain
 * one that works on lists.
 */
public final class RecipesTarget {
  private static final int DEPTH = 8;
  private static final List<Field> SORTED =
      List.of(
          Field.of("A", "1"),
          Field.of("a", "2"),
          Field.of("a", "3"),
          Field.of("Subject", "Hello"),
          Field.of("To", "bob@b.test"));

  private RecipesTarget() {}

  static List<String> seeds() {
    return Stream.of(
            "{'b':null}",
            "{'b':[{'c':[1,1]},{'d':['é','\\u00e9\\ud83d\\ude00']},{'c':[3,4]},{'u':['/w==']}]}",
            "{'h':{'a':[{'c':[1,1]},{'d':['x']},{'c':[3,3]}],'list-id':[],'to':[{'u':['QQ==']}]}}",
            "{'h':{'subject':[{'d':['Hi']}]},'b':[],'z':[true,-1,99999999999999999999]}")
        .map(json -> Text.toOctets(json.replace('\'', '"')) + "\0one\r\n\r\nt\rw\no\r\nlast")
        .toList();
  }

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    String[] parts = Mail.octets(data).split("\0", 2);
    Recipe recipe;
    try {
      recipe = RecipeReader.read(parts[0].getBytes(ISO_8859_1), DEPTH);
    } catch (RecipeException e) {
      return;
    }
    requireEqual(headerByLists(recipe), headerByEngine(recipe), "the header is rebuilt as written");
    if (recipe.body() instanceof Recipe.Edited edited) {
      String body = parts.length > 1 ? parts[1] : Mail.BODY;
      Optional<String> expected =
          byLists(edited.steps(), lines(body), "")
              .map(
                  lines -> lines.stream().map(line -> line + "\r\n").collect(Collectors.joining()));
      for (int step : new int[] {1, 2, 7, data.length + Mail.BODY.length()}) {
        requireEqual(
            expected,
            bodyByEngine(edited.steps(), body, step),
            "the body is rebuilt as written, whatever the size of writes");
      }
    }
  }

  private static List<String> lines(String body) {
    List<String> lines = List.of(body.split("\r\n", -1));
    return lines.get(lines.size() - 1).isEmpty() ? lines.subList(0, lines.size() - 1) : lines;
  }

  /** Returns empty if a step copies what is not there. */
  private static Optional<List<String>> byLists(
      List<Step> steps, List<String> items, String prefix) {
    List<String> result = new ArrayList<>();
    long copied = 0;
    for (Step step : steps) {
      if (step instanceof Step.Range copy) {
        require(copied < copy.from() && copy.from() <= copy.to(), "nothing is copied twice");
        if (copy.to() > items.size()) {
          return Optional.empty();
        }
        result.addAll(items.subList((int) copy.from() - 1, (int) copy.to()));
        copied = copy.to();
      } else if (step instanceof Step.Given literal) {
        for (String item : literal.items()) {
          require(
              item.chars().allMatch(c -> c <= 0xff && c != '\r' && c != '\n'),
              "a literal is the octets of one line");
          result.add(prefix + item);
        }
      }
    }
    return Optional.of(result);
  }

  private static Optional<List<String>> headerByLists(Recipe recipe) {
    Map<String, List<String>> byName = new TreeMap<>();
    SORTED.forEach(
        field -> byName.computeIfAbsent(field.key(), key -> new ArrayList<>()).add(field.octets()));
    for (Map.Entry<String, List<Step>> entry : recipe.fields().entrySet()) {
      String name = entry.getKey();
      Optional<List<String>> fields =
          byLists(entry.getValue(), byName.getOrDefault(name, List.of()), name + ":");
      if (fields.isEmpty()) {
        return Optional.empty();
      }
      byName.put(name, fields.get());
    }
    return Optional.of(byName.values().stream().flatMap(List::stream).toList());
  }

  private static Optional<List<String>> headerByEngine(Recipe recipe) {
    try {
      return Optional.of(
          HeaderUndo.apply(recipe, SORTED, HeaderReader.DEFAULT_LIMIT).stream()
              .map(Field::octets)
              .toList());
    } catch (RecipeException e) {
      return Optional.empty();
    }
  }

  private static Optional<String> bodyByEngine(List<Step> steps, String body, int step)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    BodyUndo undo = new BodyUndo(steps, out);
    byte[] octets = body.getBytes(ISO_8859_1);
    for (int done = 0; done < octets.length; done += step) {
      undo.write(octets, done, Math.min(step, octets.length - done));
    }
    return undo.finish() ? Optional.of(out.toString(ISO_8859_1)) : Optional.empty();
  }
}
