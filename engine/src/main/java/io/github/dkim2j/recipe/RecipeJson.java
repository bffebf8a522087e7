package io.github.dkim2j.recipe;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.github.dkim2j.recipe.RecipeException.Defect;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The JSON that a recipe may use: UTF-8, unique lower-case keys, and no fractions. */
sealed interface RecipeJson {
  /** Names are the sender's to choose, so they must not pile up in a shared table. */
  JsonFactory FACTORY =
      JsonFactory.builder().disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES).build();

  record Members(Map<String, RecipeJson> byName) implements RecipeJson {}

  record Items(List<RecipeJson> items) implements RecipeJson {}

  record Characters(String text) implements RecipeJson {}

  /** An integer, capped to the range from 0 to {@link Long#MAX_VALUE}. */
  record WholeNumber(long value) implements RecipeJson {}

  enum Word implements RecipeJson {
    NULL,
    BOOLEAN
  }

  static RecipeJson parse(byte[] octets, int maxDepth) throws RecipeException {
    try (JsonParser in =
        FACTORY.createParser(UTF_8.newDecoder().decode(ByteBuffer.wrap(octets)).toString())) {
      in.nextToken();
      RecipeJson value = read(in, maxDepth);
      if (in.nextToken() != null) {
        throw new RecipeException(Defect.INVALID_JSON);
      }
      return value;
    } catch (IOException e) {
      throw new RecipeException(Defect.INVALID_JSON);
    }
  }

  private static RecipeJson read(JsonParser in, int depth) throws IOException, RecipeException {
    JsonToken token = in.hasCurrentToken() ? in.currentToken() : JsonToken.NOT_AVAILABLE;
    if (token.isStructStart() && depth == 0) {
      throw new RecipeException(Defect.TOO_DEEP);
    }
    return switch (token) {
      case START_OBJECT -> readMembers(in, depth - 1);
      case START_ARRAY -> readItems(in, depth - 1);
      case VALUE_STRING -> new Characters(in.getText());
      case VALUE_NUMBER_INT ->
          new WholeNumber(
              in.getBigIntegerValue()
                  .max(BigInteger.ZERO)
                  .min(BigInteger.valueOf(Long.MAX_VALUE))
                  .longValue());
      case VALUE_NULL -> Word.NULL;
      case VALUE_TRUE, VALUE_FALSE -> Word.BOOLEAN;
      default -> throw new RecipeException(Defect.INVALID_JSON);
    };
  }

  private static RecipeJson readMembers(JsonParser in, int depth)
      throws IOException, RecipeException {
    Map<String, RecipeJson> members = new TreeMap<>();
    while (in.nextToken() == JsonToken.FIELD_NAME) {
      String name = in.currentName();
      in.nextToken();
      if (!name.equals(name.toLowerCase(Locale.ROOT))
          || members.put(name, read(in, depth)) != null) {
        throw new RecipeException(Defect.INVALID_JSON);
      }
    }
    return new Members(members);
  }

  private static RecipeJson readItems(JsonParser in, int depth)
      throws IOException, RecipeException {
    List<RecipeJson> items = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      items.add(read(in, depth));
    }
    return new Items(items);
  }
}
