package io.github.dkim2j.ietf;

import io.github.dkim2j.chain.HeaderEnd;
import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.chain.Place;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.chain.Tags;
import io.github.dkim2j.chain.Verdicts;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** The DKIM2 fields of a message, each list from number 1 up, held to section 14.2. */
record ChainFields(List<Instance> instances, List<IetfSignature> signatures) {

  /** Returns empty if the header has no field of this profile. */
  static Optional<ChainFields> read(Header header, Limits limits) throws Rejection {
    List<Field> instanceFields = header.all(IetfProfile.INSTANCE);
    List<Field> signatureFields = header.all(IetfProfile.SIGNATURE);
    int classic = 0;
    for (Field field : signatureFields) {
      classic += tag(field, "bh").isPresent() ? 1 : 0;
    }
    if (instanceFields.isEmpty() && classic == signatureFields.size()) {
      return Optional.empty();
    }
    if (classic > 0) {
      throw Verdicts.mixedProfiles();
    }
    instanceFields =
        inOrder(instanceFields, IetfProfile.INSTANCE, "m", m -> Place.instance(m, 0), limits);
    signatureFields =
        inOrder(signatureFields, IetfProfile.SIGNATURE, "i", Place::signature, limits);
    List<Instance> instances = new ArrayList<>();
    long recipeBytes = 0;
    for (Field field : instanceFields) {
      Instance instance = Instance.parse(instances.size() + 1, field, limits, recipeBytes);
      recipeBytes += instance.recipeBytes();
      instances.add(instance);
    }
    List<IetfSignature> signatures = new ArrayList<>();
    for (Field field : signatureFields) {
      signatures.add(IetfSignature.parse(signatures.size() + 1, field, limits));
    }
    checkCoverage(instances.size(), signatures);
    HeaderEnd.check(header, last -> last.stream().map(Field::key).allMatch(HashedFields::covers));
    return Optional.of(new ChainFields(instances, signatures));
  }

  private static List<Field> inOrder(
      List<Field> fields, String name, String tag, IntFunction<Place> place, Limits limits)
      throws Rejection {
    if (fields.size() > limits.hops()) {
      throw Verdicts.tooManyFields(name, limits);
    }
    Place unnumbered = new Place(name, 0);
    TreeMap<Integer, Field> numbered = new TreeMap<>();
    for (Field field : fields) {
      String digits = tag(field, tag).orElseThrow(() -> Verdicts.missingTag(unnumbered, tag));
      int number = Tags.ordinalOf(digits).orElseThrow(() -> Verdicts.syntaxError(unnumbered));
      if (numbered.put(number, field) != null) {
        throw Verdicts.duplicated(place.apply(number));
      }
    }
    for (int number = 1; number <= numbered.size(); number++) {
      if (!numbered.containsKey(number)) {
        throw Verdicts.missing(place.apply(number));
      }
    }
    return List.copyOf(numbered.values());
  }

  /**
   * Finds a tag in a field that may be malformed elsewhere, so that a verdict can name the field.
   */
  static Optional<String> tag(Field field, String name) {
    for (String spec : Text.split(field.value(), ';')) {
      int equals = spec.indexOf('=');
      if (equals >= 0 && Text.squeeze(spec.substring(0, equals)).equals(name)) {
        return Optional.of(Text.squeeze(spec.substring(equals + 1)));
      }
    }
    return Optional.empty();
  }

  /** Each hop signs at least what the one before it did, and the last one signs everything. */
  private static void checkCoverage(int instances, List<IetfSignature> signatures)
      throws Rejection {
    int signed = 0;
    for (IetfSignature signature : signatures) {
      if (signature.instance() > instances) {
        throw Verdicts.missing(Place.instance(instances + 1, signature.number()));
      }
      if (signature.instance() < signed) {
        throw Verdicts.syntaxError(Place.signature(signature.number()));
      }
      signed = signature.instance();
    }
    if (signed < instances) {
      throw Verdicts.notSigned(Place.instance(instances, 0));
    }
  }

  /** Returns the hop that added an instance: the first to sign it. */
  IetfSignature signerOf(int instance) {
    return signatures.stream().filter(hop -> hop.instance() >= instance).findFirst().orElseThrow();
  }

  /**
   * Returns the instances that a hop added, but not {@code m=1}, which revises no signed message.
   */
  List<Instance> revisionsOf(IetfSignature hop) {
    int below = hop.number() == 1 ? 1 : signatures.get(hop.number() - 2).instance();
    return instances.subList(below, hop.instance());
  }
}
