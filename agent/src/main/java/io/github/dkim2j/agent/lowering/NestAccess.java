package io.github.dkim2j.agent.lowering;

import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.Map;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Lets nested classes reach each other's private members, which a JVM before 11 does not. */
final class NestAccess {
  private final Map<String, ClassNode> types;

  private NestAccess(Map<String, ClassNode> types) {
    this.types = types;
  }

  static void open(Map<String, ClassNode> types) {
    NestAccess access = new NestAccess(types);
    for (ClassNode caller : types.values()) {
      ClassFiles.replace(caller, FieldInsnNode.class, use -> access.field(caller, use));
      ClassFiles.replace(caller, MethodInsnNode.class, call -> access.method(caller, call));
    }
  }

  private AbstractInsnNode field(ClassNode caller, FieldInsnNode use) {
    ClassNode owner = types.get(use.owner);
    if (owner != null && !use.owner.equals(caller.name)) {
      ClassFiles.field(owner, use.name).ifPresent(field -> field.access &= ~ACC_PRIVATE);
    }
    return use;
  }

  private AbstractInsnNode method(ClassNode caller, MethodInsnNode call) {
    ClassNode owner = types.get(call.owner);
    MethodNode target =
        owner == null ? null : ClassFiles.method(owner, call.name, call.desc).orElse(null);
    if (owner == null || target == null || (target.access & ACC_PRIVATE) == 0) {
      return call;
    }
    if (call.owner.equals(caller.name)) {
      return direct(call);
    }
    if (call.name.equals("<init>") || (call.getOpcode() == INVOKESTATIC && !call.itf)) {
      target.access &= ~ACC_PRIVATE;
      return call;
    }
    return throughAccessor(owner, call);
  }

  private static MethodInsnNode direct(MethodInsnNode call) {
    return new MethodInsnNode(
        call.getOpcode() == INVOKESTATIC ? INVOKESTATIC : INVOKESPECIAL,
        call.owner,
        call.name,
        call.desc,
        call.itf);
  }

  /** The method stays private, since a namesake in a subclass would otherwise override it. */
  private static MethodInsnNode throughAccessor(ClassNode owner, MethodInsnNode call) {
    String name = (call.getOpcode() == INVOKESTATIC ? "accessStatic$" : "access$") + call.name;
    String descriptor = ClassFiles.asStatic(call);
    if (ClassFiles.method(owner, name, descriptor).isEmpty()) {
      GeneratorAdapter code =
          ClassFiles.add(
              owner, ACC_STATIC | ACC_SYNTHETIC | (call.itf ? ACC_PUBLIC : 0), name, descriptor);
      code.loadArgs();
      direct(call).accept(code);
      code.returnValue();
    }
    return new MethodInsnNode(INVOKESTATIC, owner.name, name, descriptor, call.itf);
  }
}
