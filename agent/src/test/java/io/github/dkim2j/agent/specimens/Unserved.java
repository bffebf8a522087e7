package io.github.dkim2j.agent.specimens;

import java.lang.instrument.ClassFileTransformer;
import java.util.List;
import java.util.function.UnaryOperator;

/** Each way in which code can need more than Java 8 and the backports have. */
public final class Unserved extends ClassLoader implements ClassFileTransformer {
  public List<Object> uses() {
    UnaryOperator<String> reference = String::stripIndent;
    return List.of(
        StackWalker.getInstance(),
        "a".indent(1),
        reference,
        new IndexOutOfBoundsException(1),
        Character.UnicodeScript.ADLAM,
        getUnnamedModule());
  }
}
