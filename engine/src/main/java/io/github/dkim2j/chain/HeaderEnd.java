package io.github.dkim2j.chain;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.ObsoleteLines;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Keeps unsigned text out of the body that a reader shows when it ends the header early, at one of
 * the {@link ObsoleteLines}. They cannot be refused outright: the drafts allow them in signed mail.
 */
public final class HeaderEnd {
  private HeaderEnd() {}

  /** Checks a header, given a test of whether all of its last few fields are signed. */
  public static void check(Header header, Predicate<List<Field>> allSigned) throws Rejection {
    List<Field> fields = header.fields();
    for (int i = 0; i < fields.size(); i++) {
      Optional<String> form = ObsoleteLines.in(fields.get(i));
      if (form.isPresent()) {
        if (!allSigned.test(fields.subList(i, fields.size()))) {
          throw Verdicts.endsEarly(fields.get(i), form.get());
        }
        return;
      }
    }
  }
}
