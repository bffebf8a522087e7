package io.github.dkim2j.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Base64;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The rules for tag values, over unfolded text. Sections are those of draft-ietf-dkim-dkim2-spec.
 */
final class Abnf {
  private static final String LABEL = "[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?";
  private static final String ATOM = "[A-Za-z0-9!#$&'*+/=?^_`{|}~\\x25\\x80-\\xff-]+";
  private static final String QUOTED = "\"(?:[ !#-\\[\\]-~\\x80-\\xff]++|\\\\[ -~])*+\"";

  /** RFC 5321 section 4.1.2. A selector is one too (3.6). */
  static final String DOMAIN = LABEL + "(?:\\." + LABEL + ")*";

  /** RFC 5321 and RFC 6531, with the domain in A-labels (18). */
  static final String MAILBOX =
      "(?:%s(?:\\.%s)*|%s)@(?:%s|\\[[!-Z^-~]+\\])".formatted(ATOM, ATOM, QUOTED, DOMAIN);

  /** White space stands only between two characters, and not before the padding (2.14). */
  static final String BASE64 = "[A-Za-z0-9+/][A-Za-z0-9+/ \\t]*[A-Za-z0-9+/]={0,2}";

  static final Predicate<String> IS_DOMAIN = matching(DOMAIN).and(name -> name.length() <= 253);
  static final Predicate<String> IS_ORDINAL = matching("[1-9][0-9]*");
  static final Predicate<String> IS_TIME = matching("[0-9]{1,12}");
  static final Predicate<String> IS_NONCE = matching("[!-:<-~]{0,64}");

  private static final Predicate<String> BASE64_SHAPE = matching(BASE64);
  private static final Predicate<String> IS_PATH = matching("<" + MAILBOX + ">");
  private static final Pattern SET = Pattern.compile("([^:]*):([^:]*):([^:]*)");

  private Abnf() {}

  static Predicate<String> matching(String regex) {
    return Pattern.compile(regex).asMatchPredicate();
  }

  /** A list whose separator may have white space on both sides. */
  static Predicate<String> listOf(String separator, Predicate<String> member) {
    return value -> Stream.of(value.split(separator, -1)).map(String::strip).allMatch(member);
  }

  /** Only canonical base64 encodes back to itself: it is padded, and its spare bits are zero. */
  static boolean isBase64(String value) {
    String bare = value.replaceAll("[ \t]", "");
    return BASE64_SHAPE.test(value)
        && bare.length() % 4 == 0
        && Base64.getEncoder().encodeToString(Base64.getDecoder().decode(bare)).equals(bare);
  }

  static boolean encodes(String value, Predicate<String> octets) {
    return isBase64(value)
        && octets.test(new String(Base64.getMimeDecoder().decode(value), ISO_8859_1));
  }

  /** Section 10.5. */
  static boolean isReversePath(String value) {
    return encodes(value, IS_PATH.or("<>"::equals));
  }

  /** Section 10.6, which allows no white space beside a comma. */
  static boolean areForwardPaths(String value) {
    return Stream.of(value.split(",", -1)).allMatch(path -> encodes(path, IS_PATH));
  }

  /** Section 9.3. */
  static boolean areHashSets(String value) {
    return areSets(
        value,
        set -> {
          int size = Map.of("sha256", 32, "sha512", 64).getOrDefault(set.group(1), -1);
          return Stream.of(set.group(2), set.group(3))
              .allMatch(hash -> encodes(hash, octets -> octets.length() == size));
        });
  }

  /** Section 10.9. */
  static boolean areSignatureSets(String value) {
    return areSets(
        value,
        set ->
            IS_DOMAIN.test(set.group(1))
                && Set.of("rsa-sha256", "ed25519-sha256", "mldsa44").contains(set.group(2))
                && isBase64(set.group(3)));
  }

  /** Three parts each, and no first part twice. */
  private static boolean areSets(String value, Predicate<Matcher> rule) {
    Set<String> seen = new HashSet<>();
    return listOf(
            "[,|]",
            member -> {
              Matcher set = SET.matcher(member);
              return set.matches()
                  && seen.add(set.group(1).toLowerCase(Locale.ROOT))
                  && rule.test(set);
            })
        .test(value);
  }
}
