package io.github.dkim2j.agent.java8;

import java.io.BufferedReader;
import java.io.StringReader;
import java.util.Collections;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Strings and patterns. No white space lies outside the basic plane, so chars will do. */
public final class TextBackports {
  private TextBackports() {}

  @Backport(CharSequence.class)
  public static boolean isEmpty(CharSequence text) {
    return text.length() == 0;
  }

  @Backport(String.class)
  public static boolean isBlank(String text) {
    return stripLeading(text).isEmpty();
  }

  @Backport(String.class)
  public static String strip(String text) {
    return stripLeading(stripTrailing(text));
  }

  @Backport(String.class)
  public static String stripLeading(String text) {
    int start = 0;
    while (start < text.length() && Character.isWhitespace(text.charAt(start))) {
      start++;
    }
    return text.substring(start);
  }

  @Backport(String.class)
  public static String stripTrailing(String text) {
    int end = text.length();
    while (end > 0 && Character.isWhitespace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(0, end);
  }

  @Backport(String.class)
  public static Stream<String> lines(String text) {
    return new BufferedReader(new StringReader(text)).lines();
  }

  @Backport(String.class)
  public static String repeat(String text, int count) {
    return String.join("", Collections.nCopies(count, text));
  }

  @Backport(String.class)
  @SuppressWarnings("AnnotateFormatMethod")
  public static String formatted(String format, Object[] arguments) {
    return String.format(format, arguments);
  }

  @Backport(value = Character.class, name = "toString")
  public static String ofCodePoint(int codePoint) {
    return new String(Character.toChars(codePoint));
  }

  @Backport(Pattern.class)
  public static Predicate<String> asMatchPredicate(Pattern pattern) {
    return text -> pattern.matcher(text).matches();
  }

  @Backport(Matcher.class)
  public static Stream<MatchResult> results(Matcher matcher) {
    return StreamBackports.takeWhile(Stream.generate(matcher::find), found -> found)
        .map(found -> matcher.toMatchResult());
  }

  @Backport(Matcher.class)
  @SuppressWarnings("JdkObsolete")
  public static String replaceAll(Matcher matcher, Function<MatchResult, String> replacer) {
    StringBuffer out = new StringBuffer();
    for (matcher.reset(); matcher.find(); ) {
      matcher.appendReplacement(out, replacer.apply(matcher));
    }
    return matcher.appendTail(out).toString();
  }
}
