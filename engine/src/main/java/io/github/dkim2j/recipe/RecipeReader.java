package io.github.dkim2j.recipe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.CanonicalBase64;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.recipe.RecipeException.Defect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a recipe's JSON and holds it to the draft's schema. */
public final class RecipeReader {
  private RecipeReader() {}

  public static Recipe read(byte[] json, int maxDepth) throws RecipeException {
    if (!(RecipeJson.parse(json, maxDepth) instanceof RecipeJson.Members top)) {
      throw new RecipeException(Defect.INVALID_JSON);
    }
    RecipeJson header = top.byName().get("h");
    RecipeJson body = top.byName().get("b");
    Map<String, RecipeJson> names =
        header instanceof RecipeJson.Members given ? given.byName() : Map.of();
    if (header == null ? body == null : names.isEmpty()) {
      throw new RecipeException(Defect.INVALID_JSON);
    }
    Recipe.BodyChange change = bodyChange(body);
    return new Recipe(fields(names), change);
  }

  private static Recipe.BodyChange bodyChange(@Nullable RecipeJson body) throws RecipeException {
    if (body == null) {
      return new Recipe.Kept();
    }
    if (body instanceof RecipeJson.Items steps) {
      return new Recipe.Edited(steps("b", steps));
    }
    if (body != RecipeJson.Word.NULL) {
      throw new RecipeException(Defect.INVALID_JSON);
    }
    return new Recipe.Lost();
  }

  private static SortedMap<String, List<Step>> fields(Map<String, RecipeJson> names)
      throws RecipeException {
    SortedMap<String, List<Step>> fields = new TreeMap<>();
    for (Map.Entry<String, RecipeJson> entry : names.entrySet()) {
      String name = entry.getKey();
      boolean fieldName = Field.parse(name + ":").filter(f -> f.key().equals(name)).isPresent();
      if (!fieldName || !(entry.getValue() instanceof RecipeJson.Items steps)) {
        throw new RecipeException(Defect.INVALID_STEP, "h." + name);
      }
      fields.put(name, steps("h." + name, steps));
    }
    return Collections.unmodifiableSortedMap(fields);
  }

  private static List<Step> steps(String path, RecipeJson.Items json) throws RecipeException {
    List<Step> steps = new ArrayList<>();
    long copied = 0;
    for (RecipeJson item : json.items()) {
      Step step =
          step(item, copied)
              .orElseThrow(
                  () -> new RecipeException(Defect.INVALID_STEP, path + "[" + steps.size() + "]"));
      if (step instanceof Step.Range copy) {
        copied = copy.to();
      }
      steps.add(step);
    }
    return List.copyOf(steps);
  }

  private static Optional<Step> step(RecipeJson json, long copied) {
    if (!(json instanceof RecipeJson.Members step) || step.byName().size() != 1) {
      return Optional.empty();
    }
    Map.Entry<String, RecipeJson> only = step.byName().entrySet().iterator().next();
    if (!(only.getValue() instanceof RecipeJson.Items arguments) || arguments.items().isEmpty()) {
      return Optional.empty();
    }
    return switch (only.getKey()) {
      case "c" -> copy(arguments.items(), copied);
      case "d" -> literal(arguments.items(), RecipeReader::fromText);
      case "u" -> literal(arguments.items(), RecipeReader::fromBase64);
      default -> Optional.empty();
    };
  }

  /** Ranges only ascend, so a recipe can be applied to a stream and cannot multiply its input. */
  private static Optional<Step> copy(List<RecipeJson> range, long copied) {
    return range.size() == 2
            && range.get(0) instanceof RecipeJson.WholeNumber from
            && range.get(1) instanceof RecipeJson.WholeNumber to
            && from.value() > copied
            && to.value() >= from.value()
        ? Optional.of(new Step.Range(from.value(), to.value()))
        : Optional.empty();
  }

  private static Optional<Step> literal(
      List<RecipeJson> items, Function<String, Optional<String>> decoder) {
    List<String> lines = new ArrayList<>();
    for (RecipeJson item : items) {
      Optional<String> line =
          item instanceof RecipeJson.Characters string
              ? decoder.apply(string.text())
              : Optional.empty();
      if (line.isEmpty() || line.get().contains("\r") || line.get().contains("\n")) {
        return Optional.empty();
      }
      lines.add(line.get());
    }
    return Optional.of(new Step.Given(List.copyOf(lines)));
  }

  private static Optional<String> fromText(String text) {
    boolean loneSurrogate =
        text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE);
    return loneSurrogate ? Optional.empty() : Optional.of(Text.toOctets(text));
  }

  private static Optional<String> fromBase64(String text) {
    return CanonicalBase64.decode(text)
        .filter(octets -> text.length() % 4 == 0)
        .map(octets -> new String(octets, ISO_8859_1));
  }
}
