package io.github.dkim2j.agent.weave;

import java.util.Hashtable;
import net.bytebuddy.asm.Advice;
import org.jspecify.annotations.Nullable;

/**
 * Copied around {@code ehlo}. After a refused EHLO, the library would still list what an earlier
 * one offered. Only the notes of {@link OpenAdvice} are kept.
 */
@SuppressWarnings({"JdkObsolete", "NonApiType"}) // The parameters stand for a field.
final class EhloAdvice {
  private EhloAdvice() {}

  @Advice.OnMethodEnter
  static @Nullable Object forgetKeywords(
      @Advice.FieldValue("extMap") @Nullable Hashtable<String, Object> keywords) {
    if (keywords == null) {
      return null;
    }
    Object notes = keywords.get("dkim2j");
    keywords.clear();
    return notes;
  }

  @Advice.OnMethodExit
  static void keepNotes(
      @Advice.Enter @Nullable Object notes,
      @Advice.FieldValue("extMap") Hashtable<String, Object> keywords) {
    if (notes != null) {
      keywords.put("dkim2j", notes);
    }
  }
}
