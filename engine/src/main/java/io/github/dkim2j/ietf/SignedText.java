package io.github.dkim2j.ietf;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Text;
import java.util.List;

/** The octets that a signature signs (section 12.8). */
final class SignedText {
  private SignedText() {}

  /** Returns one field's part of the text. */
  static String line(Field field) {
    return field.key() + ":" + Text.squeeze(field.value()) + "\r\n";
  }

  /** Returns the part of several fields, in the order given. */
  static String lines(List<Field> fields) {
    StringBuilder text = new StringBuilder();
    for (Field field : fields) {
      text.append(line(field));
    }
    return text.toString();
  }

  /** Returns the last line: the signature itself, with each value in {@code s=} emptied. */
  static String ownLine(Field signature) {
    String tags = ";" + Text.squeeze(signature.value());
    int start = tags.indexOf(";s=");
    StringBuilder out = new StringBuilder(signature.key()).append(':').append(tags, 1, start + 3);
    int colons = 0;
    int i = start + 3;
    for (; i < tags.length() && tags.charAt(i) != ';'; i++) {
      char c = tags.charAt(i);
      if (c == ',' || c == '|') {
        colons = 0;
      }
      if (colons < 2) {
        out.append(c);
        colons += c == ':' ? 1 : 0;
      }
    }
    return out.append(tags, i, tags.length()).append("\r\n").toString();
  }
}
