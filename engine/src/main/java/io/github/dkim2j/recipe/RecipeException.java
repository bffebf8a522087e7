package io.github.dkim2j.recipe;

/** A recipe that cannot be read or applied. */
public final class RecipeException extends Exception {
  private static final long serialVersionUID = 1L;

  /** What is wrong. */
  public enum Defect {
    INVALID_JSON,
    INVALID_STEP,
    TOO_DEEP,
    /** A step copies what the message does not have. */
    OUT_OF_RANGE,
    /** The rebuilt header is over the limit. */
    TOO_LARGE
  }

  private final Defect kind;
  private final String path;

  RecipeException(Defect kind) {
    this(kind, "");
  }

  RecipeException(Defect kind, String path) {
    super(kind + " " + path, null, false, false);
    this.kind = kind;
    this.path = path;
  }

  public Defect kind() {
    return kind;
  }

  /** Returns where an invalid step is, such as {@code b[0]} or {@code h.subject[1]}. */
  public String path() {
    return path;
  }
}
