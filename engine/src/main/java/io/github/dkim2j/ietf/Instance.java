package io.github.dkim2j.ietf;

import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.chain.Place;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.chain.Tags;
import io.github.dkim2j.chain.Verdicts;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.recipe.Recipe;
import io.github.dkim2j.recipe.RecipeException;
import io.github.dkim2j.recipe.RecipeReader;

/**
 * A Message-Instance field (section 9).
 *
 * @param recipe rebuilds the instance below. Steps for unhashed fields are left out.
 * @param recipeBytes the size of its JSON
 */
record Instance(int number, Field field, Groups<Hashes> hashes, Recipe recipe, int recipeBytes) {
  /** One member of {@code h=}, with the hashes in canonical base64. */
  record Hashes(String algorithm, String header, String body) {}

  /** Reads the field, given how many octets of recipe the instances below it have. */
  static Instance parse(int number, Field field, Limits limits, long recipeBytesBelow)
      throws Rejection {
    Tags tags = Tags.parse(Place.instance(number, 0), field);

    Groups<Hashes> hashes =
        Groups.parse(
            tags,
            "h",
            limits,
            (algorithm, header, body) ->
                new Hashes(
                    Groups.textstring(tags, algorithm),
                    tags.canonicalBase64(header),
                    tags.canonicalBase64(body)));
    if (hashes.repeats(Hashes::algorithm)) {
      throw Verdicts.duplicateHash(tags.at());
    }
    if (!tags.list().has("r")) {
      return new Instance(number, field, hashes, Recipe.NONE, 0);
    }
    byte[] json = tags.base64(tags.text("r"));
    if (json.length > limits.recipeBytes()) {
      throw Verdicts.tooComplex(tags.at(), "maxRecipeBytes", limits.recipeBytes());
    }
    if (json.length + recipeBytesBelow > limits.totalRecipeBytes()) {
      throw Verdicts.tooComplex(tags.at(), "maxTotalRecipeBytes", limits.totalRecipeBytes());
    }
    try {
      Recipe recipe = RecipeReader.read(json, limits.jsonDepth());
      return new Instance(
          number, field, hashes, recipe.onlyFields(HashedFields::covers), json.length);
    } catch (RecipeException e) {
      throw reject(tags.at(), e, limits);
    }
  }

  static Rejection reject(Place at, RecipeException fault, Limits limits) {
    return switch (fault.kind()) {
      case INVALID_JSON, OUT_OF_RANGE -> Verdicts.invalidJson(at);
      case INVALID_STEP -> Verdicts.invalidStep(at, fault.path());
      case TOO_DEEP -> Verdicts.tooComplex(at, "maxJsonDepth", limits.jsonDepth());
      case TOO_LARGE -> Verdicts.tooComplex(at, "maxHeaderBytes", limits.headerBytes());
    };
  }
}
