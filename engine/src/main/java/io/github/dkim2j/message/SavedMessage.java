package io.github.dkim2j.message;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What editors and mail programs put in front of a message when they save it. */
public final class SavedMessage {
  /** With a control character in it, a reader could find a field in the "From " line. */
  private static final Pattern PREAMBLE =
      Pattern.compile("(?:\u00ef\u00bb\u00bf)?(?:From (?![ \\t]*:)[\\t\\P{Cntrl}]*+\\r?\\n)?");

  private SavedMessage() {}

  /** Returns how many of these first octets are a UTF-8 BOM or an mbox "From " line. */
  public static int preambleLength(String start) {
    Matcher matcher = PREAMBLE.matcher(start).region(0, Math.min(start.length(), 1024));
    return matcher.lookingAt() ? matcher.end() : 0;
  }
}
