package io.github.dkim2j.chain;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.ObsoleteLines;
import java.util.List;
import java.util.function.Predicate;

/**
 * Keeps unsigned text out of the body that Python's email package shows: it ends the header at a
 * field with white space before its colon. Anyone can put that into a signed message, and it cannot
 * be refused outright, since the drafts allow it in signed mail.
 */
public final class HeaderEnd {
  private HeaderEnd() {}

  /** Checks a header, given a test of whether all of its last few fields are signed. */
  public static void check(Header header, Predicate<List<Field>> allSigned) throws Rejection {
    List<Field> fields = header.fields();
    for (int i = 0; i < fields.size(); i++) {
      if (ObsoleteLines.hasSpaceBeforeColon(fields.get(i))) {
        if (!allSigned.test(fields.subList(i, fields.size()))) {
          throw Verdicts.endsEarly(fields.get(i));
        }
        return;
      }
    }
  }
}
