package io.github.dkim2j.agent.lowering;

import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Writes {@code +} on strings as calls of a {@link StringBuilder}. */
final class Concatenation {
  private static final String BUILDER = "java/lang/StringBuilder";
  private static final Pattern PIECE = Pattern.compile("[\\x01\\x02]|[^\\x01\\x02]+");
  private static final String ARGUMENT = "\1";
  private static final String CONSTANT = "\2";

  private final GeneratorAdapter code;

  Concatenation(GeneratorAdapter code) {
    this.code = code;
    code.newInstance(Type.getObjectType(BUILDER));
    code.dup();
    code.visitMethodInsn(INVOKESPECIAL, BUILDER, "<init>", "()V", false);
  }

  /** Follows the recipe of {@code StringConcatFactory.makeConcatWithConstants}. */
  static void write(GeneratorAdapter code, InvokeDynamicInsnNode site) {
    Concatenation text = new Concatenation(code);
    int argument = 0;
    int constant = 1;
    for (Matcher piece = PIECE.matcher((String) site.bsmArgs[0]); piece.find(); ) {
      if (piece.group().equals(ARGUMENT)) {
        code.loadArg(argument);
        text.appendTop(code.getArgumentTypes()[argument++]);
      } else {
        text.append(
            piece.group().equals(CONSTANT) ? (String) site.bsmArgs[constant++] : piece.group());
      }
    }
    text.finish();
  }

  void append(String constant) {
    code.push(constant);
    appendTop(Type.getType(String.class));
  }

  /** Appends the value that is on the stack. */
  void appendTop(Type type) {
    Type parameter =
        switch (type.getSort()) {
          case Type.BYTE, Type.SHORT -> Type.INT_TYPE;
          case Type.OBJECT, Type.ARRAY ->
              type.equals(Type.getType(String.class)) ? type : Type.getType(Object.class);
          default -> type;
        };
    code.visitMethodInsn(
        INVOKEVIRTUAL, BUILDER, "append", "(" + parameter + ")L" + BUILDER + ";", false);
  }

  void finish() {
    code.visitMethodInsn(INVOKEVIRTUAL, BUILDER, "toString", "()Ljava/lang/String;", false);
  }
}
