package io.github.dkim2j.ietf;

import io.github.dkim2j.message.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Which header fields the header hash covers, and in what order (sections 4 and 6.2). */
final class HashedFields {

  private static final Set<String> UNHASHED =
      Set.of(
          "apparently-to",
          "arc-authentication-results",
          "arc-message-signature",
          "arc-seal",
          "authentication-results",
          "delivered-to",
          "dkim-signature",
          "dkim2-signature",
          "dl-expansion-history",
          "message-instance",
          "original-recipient",
          "received",
          "return-path",
          "sio-label-history",
          "x400-received",
          "x400-trace");

  private HashedFields() {}

  /** Tells whether fields of this lower-case name are hashed. */
  static boolean covers(String key) {
    return !key.startsWith("x-") && !key.startsWith("received-") && !UNHASHED.contains(key);
  }

  /** Returns the hashed fields by name, and those of one name from the bottom up. */
  static List<Field> sorted(List<Field> topDown) {
    List<Field> fields = new ArrayList<>(topDown.size());
    for (int i = topDown.size() - 1; i >= 0; i--) {
      if (covers(topDown.get(i).key())) {
        fields.add(topDown.get(i));
      }
    }
    fields.sort((one, other) -> one.key().compareTo(other.key()));
    return fields;
  }
}
