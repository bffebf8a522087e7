package io.github.dkim2j.ietf;

import io.github.dkim2j.message.Digests;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import java.security.MessageDigest;
import java.util.List;

/**
 * The header that all copies of a message share, in canonical form, with a gap where the readable
 * envelope of each copy sorts.
 */
final class SharedHeader {
  private static final String GAP = "dkim2-sig-";

  private final byte[] before;
  private final Header within;
  private final byte[] after;

  SharedHeader(Header header) {
    within = new Header(header.matching(field -> field.key().startsWith(GAP)));
    List<Field> rest =
        HashedFields.sorted(header.without(field -> field.key().startsWith(GAP)).fields());
    int gap = 0;
    while (gap < rest.size() && rest.get(gap).key().compareTo(GAP) < 0) {
      gap++;
    }
    before = Field.relaxedLines(rest.subList(0, gap));
    after = Field.relaxedLines(rest.subList(gap, rest.size()));
  }

  /** Returns the header hash of the copy that has these {@code DKIM2-Sig-*} fields on top. */
  byte[] sha256(List<Field> envelopeFields) {
    MessageDigest digest = Digests.sha256();
    digest.update(before);
    digest.update(Field.relaxedLines(HashedFields.sorted(within.prepend(envelopeFields).fields())));
    return digest.digest(after);
  }
}
