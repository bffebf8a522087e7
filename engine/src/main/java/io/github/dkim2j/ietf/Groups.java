package io.github.dkim2j.ietf;

import io.github.dkim2j.Verification.Result;
import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.chain.Place;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.chain.Tags;
import io.github.dkim2j.chain.Verdicts;
import io.github.dkim2j.message.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The members of {@code s=} or {@code h=}: all of those between bars, and any such group. */
record Groups<T>(List<List<T>> alternatives) {

  /** Reads a member from its three colon-separated parts. */
  interface Reader<T> {
    T read(String first, String second, String third) throws Rejection;
  }

  /** Passes a member, or rejects it. */
  interface Check<T> {
    void check(T member) throws Rejection;
  }

  static <T> Groups<T> parse(Tags tags, String name, Limits limits, Reader<T> reader)
      throws Rejection {
    String value = tags.text(name);
    if (count(value, ',') + count(value, '|') >= limits.signatures()) {
      throw Verdicts.tooManyMembers(tags.at(), "members in " + name + "=", limits);
    }
    List<List<T>> alternatives = new ArrayList<>();
    for (String group : Text.split(value, '|')) {
      List<T> members = new ArrayList<>();
      for (String member : Text.split(group, ',')) {
        String[] parts = member.split(":", 4);
        if (parts.length != 3) {
          throw tags.malformed();
        }
        members.add(reader.read(Text.trim(parts[0]), Text.trim(parts[1]), parts[2]));
      }
      alternatives.add(members);
    }
    return new Groups<>(alternatives);
  }

  private static int count(String text, char wanted) {
    int count = 0;
    for (int i = text.indexOf(wanted); i >= 0; i = text.indexOf(wanted, i + 1)) {
      count++;
    }
    return count;
  }

  /** Checks the name of an algorithm or a flag (section 2.14). */
  static String textstring(Tags tags, String text) throws Rejection {
    boolean valid = !text.isEmpty();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      valid &= (c < 0x80 && Character.isLetterOrDigit(c)) || c == '_' || c == '-';
    }
    if (!valid) {
      throw tags.malformed();
    }
    return text;
  }

  List<T> members() {
    List<T> members = new ArrayList<>();
    alternatives.forEach(members::addAll);
    return members;
  }

  boolean repeats(Function<T, String> name) {
    Set<String> names = new HashSet<>();
    for (T member : members()) {
      if (!names.add(name.apply(member))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns if any group passes (sections 14.6 and 14.7). Within a group a definite fault outweighs
   * a temporary one. Between groups it is the other way, since a later try may pass.
   */
  void judge(Place at, String what, Check<T> check) throws Rejection {
    List<Rejection> groupFaults = new ArrayList<>();
    for (List<T> group : alternatives) {
      List<Rejection> faults = new ArrayList<>();
      for (T member : group) {
        try {
          check.check(member);
        } catch (Rejection e) {
          faults.add(e);
        }
      }
      if (faults.isEmpty()) {
        return;
      }
      groupFaults.add(first(faults, List.of(Result.FAIL, Result.PERMERROR, Result.TEMPERROR)));
    }
    Rejection fault = first(groupFaults, List.of(Result.TEMPERROR, Result.FAIL, Result.PERMERROR));
    throw alternatives.size() > 1 && result(fault) == Result.FAIL
        ? Verdicts.noGroupPassed(at, what, fault.verdict().reason())
        : fault;
  }

  private static Rejection first(List<Rejection> faults, List<Result> order) {
    return Collections.min(faults, Comparator.comparingInt(fault -> order.indexOf(result(fault))));
  }

  private static Result result(Rejection fault) {
    return fault.verdict().reason().result();
  }
}
