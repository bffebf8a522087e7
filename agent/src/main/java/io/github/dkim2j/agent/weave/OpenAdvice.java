package io.github.dkim2j.agent.weave;

import java.util.HashMap;
import java.util.Hashtable;
import net.bytebuddy.asm.Advice;

/**
 * Copied to the end of {@code openServer}, to note what only that method knows. No field can be
 * added to a loaded class, so the notes lie among the EHLO keywords. The library looks those up in
 * upper case, and never finds the notes.
 */
@SuppressWarnings({
  "UnusedVariable",
  "JdkObsolete",
  "NonApiType"
}) // The parameters stand for fields.
final class OpenAdvice {
  private OpenAdvice() {}

  @Advice.OnMethodExit
  static void note(
      @Advice.Origin("#d") String descriptor,
      @Advice.FieldValue("lastServerResponse") String greeting,
      @Advice.FieldValue(value = "extMap", readOnly = false) Hashtable<String, Object> keywords) {
    HashMap<String, Object> notes = new HashMap<>();
    notes.put("greeting", greeting);
    // The form without arguments takes over a socket of the application's.
    if (!descriptor.equals("()V")) {
      notes.put("dialled", true);
    }
    keywords = new Hashtable<>();
    keywords.put("dkim2j", notes);
  }
}
