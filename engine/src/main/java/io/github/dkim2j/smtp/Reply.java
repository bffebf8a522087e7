package io.github.dkim2j.smtp;

import java.util.regex.Pattern;

/**
 * A server's answer.
 *
 * @param code -1 if the connection ended, or if what came is not a reply
 * @param text all its lines, with their codes
 */
public record Reply(int code, String text) {
  /** No code is set aside for a cap or a rate, so only the words tell one from other refusals. */
  private static final Pattern ALLOWANCE =
      Pattern.compile("(?i)too m(any|uch)|\\brate|throttl|\\bsession\\b");

  private static final Pattern ADDRESS = Pattern.compile("(?<!\\S)[^\\s@]*+@\\S*+");

  public boolean isPositive() {
    return code / 100 == 2;
  }

  public boolean isNegative() {
    return code / 100 == 4 || code / 100 == 5;
  }

  boolean isTemporary() {
    return code / 100 == 4;
  }

  boolean isClosing() {
    return code == 421;
  }

  boolean speaksOfAllowance() {
    // A reply often repeats the address, which could hold any of the words.
    return ALLOWANCE.matcher(ADDRESS.matcher(text).replaceAll("")).find();
  }

  /** RFC 5321 section 4.5.3.1.10: either code may only mean "too many in this transaction". */
  boolean mayMeanTooMany() {
    return code == 452 || code == 552;
  }
}
