package io.github.dkim2j.testkit;

import static io.github.dkim2j.testkit.Abnf.IS_DOMAIN;
import static io.github.dkim2j.testkit.Abnf.IS_NONCE;
import static io.github.dkim2j.testkit.Abnf.IS_ORDINAL;
import static io.github.dkim2j.testkit.Abnf.IS_TIME;
import static io.github.dkim2j.testkit.Abnf.listOf;
import static io.github.dkim2j.testkit.Abnf.matching;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The tags of one kind of field.
 *
 * @param rules what each known tag may hold
 * @param optional the tags that may be left out
 * @param forms the sets of other tags that make a complete field
 */
record TagGrammar(
    Map<String, Predicate<String>> rules, Set<String> optional, List<Set<String>> forms) {
  private static final Pattern SPEC = Pattern.compile("[ \t]*([a-z][a-z0-9_]*)=([\t -~]*)");

  /** draft-ietf-dkim-dkim2-spec section 9. */
  static final TagGrammar INSTANCE =
      withOptional(
          Set.of("r"), Map.of("m", IS_ORDINAL, "h", Abnf::areHashSets, "r", Abnf::isBase64));

  /** draft-ietf-dkim-dkim2-spec section 10. */
  static final TagGrammar IETF =
      new TagGrammar(
          Map.of(
              "i", IS_ORDINAL,
              "m", IS_ORDINAL,
              "t", IS_TIME,
              "d", IS_DOMAIN,
              "s", Abnf::areSignatureSets,
              "mf", Abnf::isReversePath,
              "rt", Abnf::areForwardPaths,
              "nd", IS_DOMAIN,
              "n", IS_NONCE,
              "f", listOf(",", matching("feedback|feedhere|exploded"))),
          Set.of("n", "f"),
          List.of(
              Set.of("i", "m", "t", "d", "s", "mf", "rt"), Set.of("i", "m", "t", "d", "s", "nd")));

  /** RFC 6376 section 3.5, and RFC 8463. The optional tags come from other signers. */
  static final TagGrammar CLASSIC =
      withOptional(
          Set.of("i", "q", "l", "x"),
          rfc6376(
              Map.of(
                  "v",
                  "1"::equals,
                  "i",
                  matching(Abnf.MAILBOX + "|@" + Abnf.DOMAIN),
                  "q",
                  "dns/txt"::equals,
                  "l",
                  matching("[0-9]{1,76}"),
                  "x",
                  IS_TIME)));

  /** The signature of the core and rcpt profiles. */
  static final TagGrammar CORE =
      withOptional(
          Set.of("n", "fb", "m"),
          rfc6376(
              Map.of(
                  "i",
                  IS_ORDINAL,
                  "n",
                  IS_NONCE,
                  "fb",
                  "y"::equals,
                  "m",
                  listOf(",", matching("nomodify|header|body|complex|exploded")))));

  /** draft-latimer-dkim2-rcpt-nd-signing section 3. */
  static final TagGrammar NEXT_DOMAIN =
      withOptional(
          Set.of("sa"),
          Map.of(
              "i", IS_ORDINAL,
              "s", IS_DOMAIN,
              "nd", IS_DOMAIN,
              "sa", matching("[01]"),
              "b", Abnf::isBase64));

  private static Map<String, Predicate<String>> rfc6376(Map<String, Predicate<String>> more) {
    Map<String, Predicate<String>> rules = new HashMap<>(more);
    rules.put("a", matching("(rsa|ed25519)-sha256"));
    rules.put("c", matching("(simple|relaxed)/(simple|relaxed)"));
    rules.put("t", IS_TIME);
    rules.put("d", IS_DOMAIN);
    rules.put("s", IS_DOMAIN);
    rules.put("h", listOf(":", matching("[!-9<-~]+")));
    rules.put("bh", Abnf::isBase64);
    rules.put("b", Abnf::isBase64);
    return rules;
  }

  private static TagGrammar withOptional(
      Set<String> optional, Map<String, Predicate<String>> rules) {
    Set<String> required = new HashSet<>(rules.keySet());
    required.removeAll(optional);
    return new TagGrammar(rules, optional, List.of(required));
  }

  /** Judges an unfolded tag list (section 8). White space may stand only before a tag's name. */
  Optional<String> fault(String list) {
    Set<String> seen = new HashSet<>();
    for (String text : list.replaceFirst(";$", "").split(";", -1)) {
      Matcher spec = SPEC.matcher(text);
      if (!spec.matches() || !seen.add(spec.group(1))) {
        return Optional.of("a malformed or repeated tag");
      }
      String value = spec.group(2);
      if (!value.equals(value.strip())
          || !rules.getOrDefault(spec.group(1), unknown -> false).test(value)) {
        return Optional.of("malformed " + spec.group(1) + "=");
      }
    }
    seen.removeAll(optional);
    return forms.contains(seen) ? Optional.empty() : Optional.of("a missing or unexpected tag");
  }
}
