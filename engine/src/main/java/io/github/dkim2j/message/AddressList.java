package io.github.dkim2j.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the addresses in a field such as From or To (RFC 5322 section 3.4), in linear time. */
public final class AddressList {
  /**
   * One member of the list.
   *
   * @param start where its addr-spec, or a source route before that, begins in the field's value
   * @param end where that ends
   * @param mailbox empty if the member is not an address
   */
  public record Member(int start, int end, Optional<Mailbox> mailbox) {}

  private final String value;
  private final List<Member> members = new ArrayList<>();
  private final StringBuilder spec = new StringBuilder();
  private int start;
  private int end;
  private boolean inBrackets;
  private boolean afterBrackets;
  private boolean routed;
  private boolean malformed;

  private AddressList(String value) {
    this.value = value;
  }

  /** Returns every member, those of groups included, whether well-formed or not. */
  public static List<Member> members(Field field) {
    return new AddressList(field.value()).scan();
  }

  /** Returns the well-formed addresses in these fields. */
  public static List<Mailbox> mailboxes(List<Field> fields) {
    List<Mailbox> found = new ArrayList<>();
    for (Field field : fields) {
      for (Member member : members(field)) {
        member.mailbox().ifPresent(found::add);
      }
    }
    return found;
  }

  private List<Member> scan() {
    int i = 0;
    while (i < value.length()) {
      char c = value.charAt(i);
      int next = i + 1;
      if (c == '(') {
        next = afterComment(i);
      } else if (c == '"' || c == '[') {
        next = afterQuoted(i, c == '"' ? '"' : ']');
        take(i, next);
      } else if (c == '<') {
        malformed = inBrackets || afterBrackets;
        inBrackets = true;
        routed = false;
        spec.setLength(0);
      } else if (c == '>') {
        malformed |= !inBrackets;
        inBrackets = false;
        afterBrackets = true;
      } else if (c == ':' && !afterBrackets) {
        // What came before was the name of a group, or a source route.
        routed |= inBrackets && spec.indexOf("@") == 0;
        spec.setLength(0);
      } else if ((c == ',' || c == ';') && !inBrackets) {
        finishMember();
      } else if (!Text.isFolding(c)) {
        next = afterRun(i);
        take(i, next);
      }
      i = next;
    }
    finishMember();
    return members;
  }

  private void take(int from, int to) {
    malformed |= afterBrackets;
    if (spec.isEmpty()) {
      start = routed ? start : from;
    } else if (from > end && !isJoint(value.charAt(from)) && !isJoint(value.charAt(end - 1))) {
      spec.append(' ');
    }
    spec.append(value, from, to);
    end = to;
  }

  private static boolean isJoint(char c) {
    return c == '.' || c == '@';
  }

  private void finishMember() {
    if (malformed || inBrackets) {
      members.add(new Member(start, end, Optional.empty()));
    } else if (!spec.isEmpty() || afterBrackets) {
      String address = Text.fromOctets(spec.toString().replace("\r\n", ""));
      members.add(new Member(start, end, Mailbox.parse(address)));
    }
    spec.setLength(0);
    inBrackets = false;
    afterBrackets = false;
    routed = false;
    malformed = false;
  }

  /** Returns the end of this character and of the ordinary ones that follow it. */
  private int afterRun(int first) {
    int i = first + 1;
    while (i < value.length() && isOrdinary(value.charAt(i))) {
      i++;
    }
    return i;
  }

  private static boolean isOrdinary(char c) {
    return switch (c) {
      case '(', '"', '[', '<', '>', ':', ',', ';' -> false;
      default -> !Text.isFolding(c);
    };
  }

  private int afterQuoted(int open, char close) {
    for (int i = open + 1; i < value.length(); i++) {
      if (value.charAt(i) == '\\') {
        i++;
      } else if (value.charAt(i) == close) {
        return i + 1;
      }
    }
    malformed = true;
    return value.length();
  }

  private int afterComment(int open) {
    int depth = 0;
    for (int i = open; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c == '\\') {
        i++;
      } else if (c == '(') {
        depth++;
      } else if (c == ')' && --depth == 0) {
        return i + 1;
      }
    }
    malformed = true;
    return value.length();
  }
}
