package io.github.dkim2j.ietf;

import io.github.dkim2j.message.BodyHasher;
import io.github.dkim2j.message.OctetSink;
import io.github.dkim2j.recipe.BodyUndo;
import io.github.dkim2j.recipe.Recipe;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hashes the body of every instance in one pass, each version feeding the one before it. */
final class BodyVersions {
  /** For each instance from the top down. Those below a null recipe have none. */
  private final List<BodyVersion> byInstance = new ArrayList<>();

  private final int top;

  BodyVersions(List<Instance> instances) {
    top = instances.size();
    BodyVersion version = new BodyVersion();
    for (int number = top; number >= 1; number--) {
      Instance instance = instances.get(number - 1);
      version.expect(instance);
      byInstance.add(version);
      if (number == 1 || instance.recipe().body() instanceof Recipe.Lost) {
        break;
      }
      if (instance.recipe().body() instanceof Recipe.Edited edited) {
        BodyVersion earlier = new BodyVersion();
        version.undo = new BodyUndo(edited.steps(), earlier);
        version = earlier;
      }
    }
  }

  /** Returns where to write the body as it was received. */
  OutputStream input() {
    return byInstance.get(0);
  }

  void finish() throws IOException {
    for (BodyVersion version : new LinkedHashSet<>(byInstance)) {
      version.finish();
    }
  }

  /** Returns an instance's body hash in base64, or empty if its body cannot be rebuilt. */
  Optional<String> hash(int instance, HashAlgorithm algorithm) {
    return version(instance).map(version -> version.hashes.get(algorithm));
  }

  /** Tells whether an instance's body recipe copies lines that are not there. */
  boolean overruns(Instance instance) {
    return instance.recipe().body() instanceof Recipe.Edited
        && version(instance.number()).filter(version -> version.overrun).isPresent();
  }

  private Optional<BodyVersion> version(int instance) {
    int index = top - instance;
    return index < byInstance.size() ? Optional.of(byInstance.get(index)) : Optional.empty();
  }

  /** One body, shared by the instances that did not change it. */
  private static final class BodyVersion extends OctetSink {
    private final Map<HashAlgorithm, BodyHasher> hashers = new EnumMap<>(HashAlgorithm.class);
    private final Map<HashAlgorithm, String> hashes = new EnumMap<>(HashAlgorithm.class);
    private @Nullable BodyUndo undo;
    private boolean overrun;

    void expect(Instance instance) {
      for (Instance.Hashes member : instance.hashes().members()) {
        HashAlgorithm.named(member.algorithm())
            .ifPresent(
                algorithm ->
                    hashers.computeIfAbsent(algorithm, key -> BodyHasher.simple(key.newDigest())));
      }
    }

    @Override
    public void write(byte[] octets, int offset, int length) throws IOException {
      for (BodyHasher hasher : hashers.values()) {
        hasher.write(octets, offset, length);
      }
      if (undo != null) {
        undo.write(octets, offset, length);
      }
    }

    void finish() throws IOException {
      overrun = undo != null && !undo.finish();
      hashers.forEach(
          (algorithm, hasher) ->
              hashes.put(algorithm, Base64.getEncoder().encodeToString(hasher.finish())));
    }
  }
}
