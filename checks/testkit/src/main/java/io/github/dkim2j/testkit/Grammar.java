package io.github.dkim2j.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Holds a message's signing fields to the ABNF of their drafts. It shares no code with the engine,
 * whose reader is lenient. Where two readings of a draft differ, the narrower one counts, and an
 * unknown tag is a fault.
 */
public final class Grammar {
  private static final int MAX_LINE = 998;
  private static final Set<String> TAG_LISTS =
      Set.of("message-instance", "dkim2-signature", "dkim-signature", "dkim2-nextdomain");

  /** draft-moccia section 3.1.6, and draft-latimer sections 2.2 and 2.3. */
  private static final Map<String, Pattern> PLAIN_FIELDS =
      Map.of(
          "dkim2-sig-mf",
          Pattern.compile(" i=[1-9]\\d*; addr=(" + Abnf.MAILBOX + ")?"),
          "dkim2-sig-rt",
          Pattern.compile(" i=[1-9]\\d*; v=[1-9]\\d*; addr=" + Abnf.MAILBOX),
          "dkim2-mod",
          Pattern.compile(
              " i=[1-9]\\d*; seq=[1-9]\\d*; field=[!-9;-~]+(; fr=[1-9]\\d*)?;"
                  + " (del|new)=[\\t -~\\x80-\\xff]*"),
          "dkim2-recipient",
          Pattern.compile(
              " <%s> DKIM2RCPT=i=[1-9]\\d*;s=%s;(bcc;)?b=%s"
                  .formatted(Abnf.MAILBOX, Abnf.DOMAIN, Abnf.BASE64)));

  private static final Pattern NAME = Pattern.compile("([!-9;-~]+):");
  private static final Pattern BODY_HASH = Pattern.compile("(^|;)\\s*bh\\s*=");

  private Grammar() {}

  /**
   * Returns the message, or header, that it is given: one octet in each char.
   *
   * @throws AssertionError if it has a fault
   */
  public static String check(String octets) {
    List<String> faults = faults(octets);
    if (!faults.isEmpty()) {
      throw new AssertionError(String.join("\n", faults));
    }
    return octets;
  }

  /** Returns the first fault of each signing field, with that field. */
  public static List<String> faults(String octets) {
    int end = octets.indexOf("\r\n\r\n");
    List<String> faults = new ArrayList<>();
    for (String field : (end < 0 ? octets : octets.substring(0, end)).split("\r\n(?![ \t])", -1)) {
      fault(field).ifPresent(fault -> faults.add(fault + " in\n" + field));
    }
    return faults;
  }

  private static Optional<String> fault(String field) {
    Matcher start = NAME.matcher(field);
    String name = start.lookingAt() ? start.group(1).toLowerCase(Locale.ROOT) : "";
    Pattern plain = PLAIN_FIELDS.get(name);
    if (plain == null && !TAG_LISTS.contains(name)) {
      return Optional.empty();
    }
    for (String line : field.split("\r\n", -1)) {
      if (line.length() > MAX_LINE || line.isBlank() || line.lines().count() > 1) {
        return Optional.of("a line is too long, blank or not ended by CRLF");
      }
    }
    String value = field.substring(start.end()).replace("\r\n", "");
    if (plain != null) {
      return plain.matcher(value).matches() ? Optional.empty() : Optional.of("malformed value");
    }
    TagGrammar tags =
        switch (name) {
          case "message-instance" -> TagGrammar.INSTANCE;
          case "dkim-signature" -> TagGrammar.CLASSIC;
          case "dkim2-nextdomain" -> TagGrammar.NEXT_DOMAIN;
          default -> BODY_HASH.matcher(value).find() ? TagGrammar.CORE : TagGrammar.IETF;
        };
    return tags.fault(value);
  }
}
