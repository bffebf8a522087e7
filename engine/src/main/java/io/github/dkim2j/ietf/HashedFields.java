package io.github.dkim2j.ietf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Which header fields the header hash covers, and in what order (sections 4 and 6.2). */
final class HashedFields {
  private static final List<String> UNHASHED_PREFIXES = List.of("x-", "received-");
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
    for (String prefix : UNHASHED_PREFIXES) {
      if (key.startsWith(prefix)) {
        return false;
      }
    }
    return !UNHASHED.contains(key);
  }

  /** Returns the hashed fields by name, and those of one name from the bottom up. */
  static List<Field> sorted(List<Field> topDown) {
    List<Field> fields = new ArrayList<>(topDown.size());
    for (Field field : topDown) {
      if (covers(field.key())) {
        fields.add(field);
      }
    }
    Collections.reverse(fields);
    fields.sort(Comparator.comparing(Field::key));
    return fields;
  }

  /** Returns the octets that are hashed for these sorted fields. */
  static byte[] octets(List<Field> sorted) {
    StringBuilder out = new StringBuilder(1024);
    for (Field field : sorted) {
      out.append(field.relaxed()).append("\r\n");
    }
    return out.toString().getBytes(ISO_8859_1);
  }
}
