package io.github.dkim2j.recipe;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.recipe.RecipeException.Defect;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Rebuilds the previous version of a header, in one pass over it. */
public final class HeaderUndo {
  private final List<Field> rebuilt;
  private long room;

  private HeaderUndo(int fields, int maxOctets) {
    rebuilt = new ArrayList<>(fields);
    room = maxOctets;
  }

  /**
   * Applies a recipe to fields that are sorted by name, those of one name from the bottom up, and
   * returns them in the same order.
   *
   * @param maxOctets bounds the result, since a recipe gives a name once for any number of values
   */
  public static List<Field> apply(Recipe recipe, List<Field> sorted, int maxOctets)
      throws RecipeException {
    if (recipe.fields().isEmpty()) {
      return sorted;
    }
    HeaderUndo undo = new HeaderUndo(sorted.size(), maxOctets);
    int next = 0;
    for (Map.Entry<String, List<Step>> entry : recipe.fields().entrySet()) {
      String name = entry.getKey();
      while (next < sorted.size() && sorted.get(next).key().compareTo(name) < 0) {
        undo.add(sorted.get(next++));
      }
      int first = next;
      while (next < sorted.size() && sorted.get(next).key().equals(name)) {
        next++;
      }
      for (Step step : entry.getValue()) {
        undo.perform(step, name, sorted.subList(first, next));
      }
    }
    undo.addAll(sorted.subList(next, sorted.size()));
    return undo.rebuilt;
  }

  private void perform(Step step, String name, List<Field> present) throws RecipeException {
    if (step instanceof Step.Range copy) {
      if (copy.to() > present.size()) {
        throw new RecipeException(Defect.OUT_OF_RANGE);
      }
      addAll(present.subList((int) copy.from() - 1, (int) copy.to()));
    } else if (step instanceof Step.Given literal) {
      for (String value : literal.items()) {
        add(Field.parse(name + ":" + value).orElseThrow());
      }
    }
  }

  private void addAll(List<Field> fields) throws RecipeException {
    for (Field field : fields) {
      add(field);
    }
  }

  private void add(Field field) throws RecipeException {
    room -= field.octets().length() + 1;
    if (room < 0) {
      throw new RecipeException(Defect.TOO_LARGE);
    }
    rebuilt.add(field);
  }
}
