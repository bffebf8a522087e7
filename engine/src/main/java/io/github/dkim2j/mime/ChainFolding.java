package io.github.dkim2j.mime;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.FieldWriter;
import io.github.dkim2j.message.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Folds an earlier hop's field of the ietf profile, which mail-auth writes on one line. White space
 * is no part of what is signed there, but strict verifiers take it only in some places.
 */
final class ChainFolding {
  /** Marks a signature that is hashed in relaxed form, where a new blank would count. */
  private static final Pattern BODY_HASH_TAG = Pattern.compile("(^|;)\\s*+bh\\s*+=");

  private static final Pattern AFTER_TAG = Pattern.compile("(?<=;)");
  private static final Pattern BASE64_OR_SIGN = Pattern.compile("([A-Za-z0-9+/]++=*+)|(?s).");

  /** A longer run of letters is no label of a selector, and no name of an algorithm. */
  private static final int MAX_NAME = 63;

  private ChainFolding() {}

  static boolean appliesTo(Field field) {
    return field.key().equals("message-instance")
        || (field.key().equals("dkim2-signature") && !BODY_HASH_TAG.matcher(field.value()).find());
  }

  static Field refold(Field field) {
    FieldWriter out = new FieldWriter(field.name());
    AFTER_TAG.splitAsStream(Text.squeeze(field.value())).forEach(tag -> write(out, tag));
    return out.toField();
  }

  private static void write(FieldWriter out, String tag) {
    String name = tag.substring(0, tag.indexOf('=') + 1);
    if (name.equals("n=")) {
      out.word(tag);
      return;
    }
    out.word(name);
    boolean paths = name.equals("rt=");
    Matcher piece = BASE64_OR_SIGN.matcher(tag).region(name.length(), tag.length());
    while (piece.find()) {
      String text = piece.group();
      if (piece.group(1) != null && (paths || text.length() > MAX_NAME)) {
        out.base64(text);
      } else if (!paths && (text.equals(",") || text.equals("|"))) {
        out.attach(text).join("");
      } else {
        out.attach(text);
      }
    }
  }
}
