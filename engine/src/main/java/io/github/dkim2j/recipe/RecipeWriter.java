package io.github.dkim2j.recipe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.github.dkim2j.message.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** Writes a recipe as JSON. */
public final class RecipeWriter {
  private static final JsonFactory JSON = new JsonFactory();

  private RecipeWriter() {}

  /** Writes a recipe that changes something. */
  public static byte[] write(Recipe recipe) {
    ByteArrayOutputStream octets = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(octets)) {
      json.writeStartObject();
      if (!recipe.fields().isEmpty()) {
        json.writeObjectFieldStart("h");
        for (Map.Entry<String, List<Step>> field : recipe.fields().entrySet()) {
          write(json, field.getKey(), field.getValue());
        }
        json.writeEndObject();
      }
      if (recipe.body() instanceof Recipe.Edited edited) {
        write(json, "b", edited.steps());
      } else if (recipe.body() instanceof Recipe.Lost) {
        json.writeNullField("b");
      }
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return octets.toByteArray();
  }

  private static void write(JsonGenerator json, String name, List<Step> steps) throws IOException {
    json.writeArrayFieldStart(name);
    for (Step step : steps) {
      json.writeStartObject();
      if (step instanceof Step.Range copy) {
        json.writeFieldName("c");
        json.writeArray(new long[] {copy.from(), copy.to()}, 0, 2);
      } else if (step instanceof Step.Given literal) {
        writeLiterals(json, literal.items());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeLiterals(JsonGenerator json, List<String> items) throws IOException {
    boolean utf8 =
        items.stream().allMatch(octets -> Text.toOctets(Text.fromOctets(octets)).equals(octets));
    json.writeArrayFieldStart(utf8 ? "d" : "u");
    for (String octets : items) {
      json.writeString(
          utf8
              ? Text.fromOctets(octets)
              : Base64.getEncoder().encodeToString(octets.getBytes(ISO_8859_1)));
    }
    json.writeEndArray();
  }
}
