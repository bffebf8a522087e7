package io.github.dkim2j.agent.lowering;

import static org.objectweb.asm.Opcodes.F_NEW;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * Writes a record's {@code equals}, {@code hashCode} and {@code toString}, with the JDK's results.
 */
final class RecordMethods {
  private static final String OBJECTS = "java/util/Objects";

  private final GeneratorAdapter code;
  private final Type record;
  private final List<Handle> components;

  private RecordMethods(GeneratorAdapter code, Object[] arguments) {
    this.code = code;
    this.record = (Type) arguments[0];
    this.components = Stream.of(arguments).skip(2).map(Handle.class::cast).toList();
  }

  static void write(GeneratorAdapter code, InvokeDynamicInsnNode site) {
    RecordMethods methods = new RecordMethods(code, site.bsmArgs);
    switch (site.name) {
      case "equals" -> methods.writeEquals();
      case "hashCode" -> methods.writeHashCode();
      default -> methods.writeToString();
    }
  }

  private void writeEquals() {
    Label differs = new Label();
    code.loadArg(1);
    code.instanceOf(record);
    code.ifZCmp(GeneratorAdapter.EQ, differs);
    for (Handle component : components) {
      code.valueOf(load(0, component));
      code.valueOf(load(1, component));
      code.visitMethodInsn(
          INVOKESTATIC, OBJECTS, "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z", false);
      code.ifZCmp(GeneratorAdapter.EQ, differs);
    }
    code.push(true);
    code.returnValue();
    code.mark(differs);
    code.visitFrame(F_NEW, 0, new Object[0], 0, new Object[0]);
    code.push(false);
  }

  private void writeHashCode() {
    code.push(0);
    for (Handle component : components) {
      code.push(31);
      code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
      code.valueOf(load(0, component));
      code.visitMethodInsn(INVOKESTATIC, OBJECTS, "hashCode", "(Ljava/lang/Object;)I", false);
      code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
    }
  }

  private void writeToString() {
    Concatenation text = new Concatenation(code);
    text.append(record.getInternalName().replaceFirst(".*[/$]\\d*", "") + "[");
    String separator = "";
    for (Handle component : components) {
      text.append(separator + component.getName() + "=");
      text.appendTop(load(0, component));
      separator = ", ";
    }
    text.append("]");
    text.finish();
  }

  private Type load(int argument, Handle component) {
    Type type = Type.getType(component.getDesc());
    code.loadArg(argument);
    code.checkCast(record);
    code.getField(record, component.getName(), type);
    return type;
  }
}
