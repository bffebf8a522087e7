package io.github.dkim2j.agent.lowering;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Converts between class files, by entry name, and their trees, by internal class name. */
final class ClassFiles {
  static final String ENDING = ".class";

  private ClassFiles() {}

  static Map<String, ClassNode> read(Map<String, byte[]> files) {
    Map<String, ClassNode> types = new TreeMap<>();
    for (byte[] file : files.values()) {
      ClassNode type = new ClassNode();
      new ClassReader(file).accept(type, 0);
      types.put(type.name, type);
    }
    return types;
  }

  /** No step changes the stack at a branch, so the compiler's frames still hold. */
  static Map<String, byte[]> write(Collection<ClassNode> types) {
    Map<String, byte[]> files = new TreeMap<>();
    for (ClassNode type : types) {
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      type.accept(writer);
      files.put(type.name + ENDING, writer.toByteArray());
    }
    return files;
  }

  static boolean isInterface(ClassNode type) {
    return (type.access & ACC_INTERFACE) != 0;
  }

  static Optional<MethodNode> method(ClassNode type, String name, String descriptor) {
    return type.methods.stream()
        .filter(m -> m.name.equals(name) && m.desc.equals(descriptor))
        .findFirst();
  }

  static Optional<FieldNode> field(ClassNode type, String name) {
    return type.fields.stream().filter(field -> field.name.equals(name)).findFirst();
  }

  /** Returns the descriptor of a static method that takes a call's receiver and arguments. */
  static String asStatic(MethodInsnNode call) {
    return call.getOpcode() == INVOKESTATIC
        ? call.desc
        : "(" + Type.getObjectType(call.owner) + call.desc.substring(1);
  }

  /** Adds a method, and returns the means to write its code. */
  static GeneratorAdapter add(ClassNode type, int access, String name, String descriptor) {
    return new GeneratorAdapter(
        type.visitMethod(access, name, descriptor, null, null), access, name, descriptor);
  }

  /** Adds a private static method to a class, and returns a call of it. */
  static MethodInsnNode addHelper(
      ClassNode host, String purpose, String descriptor, Consumer<GeneratorAdapter> body) {
    String name = purpose + "$" + host.methods.size();
    GeneratorAdapter code = add(host, ACC_PRIVATE | ACC_STATIC | ACC_SYNTHETIC, name, descriptor);
    body.accept(code);
    code.returnValue();
    return new MethodInsnNode(INVOKESTATIC, host.name, name, descriptor, isInterface(host));
  }

  /** Replaces each instruction of one kind. The replacer may add methods, which it is not shown. */
  static <T extends AbstractInsnNode> void replace(
      ClassNode type, Class<T> kind, Function<T, AbstractInsnNode> replacer) {
    for (MethodNode method : List.copyOf(type.methods)) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (kind.isInstance(instruction)) {
          AbstractInsnNode replacement = replacer.apply(kind.cast(instruction));
          if (!replacement.equals(instruction)) {
            method.instructions.set(instruction, replacement);
          }
        }
      }
    }
  }
}
