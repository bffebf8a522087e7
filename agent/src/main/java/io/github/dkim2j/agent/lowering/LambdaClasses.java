package io.github.dkim2j.agent.lowering;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.V1_8;

import java.lang.invoke.LambdaMetafactory;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Makes the classes that {@link LambdaMetafactory} would make for one class at run time. */
final class LambdaClasses {
  private static final String FACTORY = "lambda$of";
  private static final String ONLY = "only";
  private static final Type OBJECT = Type.getType(Object.class);
  private static final List<Type> PRIMITIVES =
      "ZCBSIJFD".chars().mapToObj(letter -> Type.getType(Character.toString(letter))).toList();
  private static final List<String> BOXES =
      List.of("Boolean", "Character", "Byte", "Short", "Integer", "Long", "Float", "Double");

  private final ClassNode host;
  private final List<ClassNode> made = new ArrayList<>();

  LambdaClasses(ClassNode host) {
    this.host = host;
  }

  List<ClassNode> made() {
    return made;
  }

  /** Makes the class of a lambda or method reference, and returns the call that instantiates it. */
  MethodInsnNode factoryFor(InvokeDynamicInsnNode site) {
    ClassNode lambda = new ClassNode();
    lambda.visit(
        V1_8,
        ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC,
        host.name + "$$Lambda" + made.size(),
        null,
        OBJECT.getInternalName(),
        new String[] {Type.getReturnType(site.desc).getInternalName()});
    Type[] captured = Type.getArgumentTypes(site.desc);
    addConstructor(lambda, captured);
    addFactory(lambda, site.desc);
    Set<Type> signatures = new LinkedHashSet<>(List.of((Type) site.bsmArgs[0]));
    // After its flags, altMetafactory has counted lists of further interfaces and of bridges.
    for (int i = 3; i < site.bsmArgs.length; i++) {
      if (site.bsmArgs[i] instanceof Type extra) {
        if (extra.getSort() == Type.METHOD) {
          signatures.add(extra);
        } else {
          lambda.interfaces.add(extra.getInternalName());
        }
      }
    }
    signatures.forEach(signature -> addMethod(lambda, site, signature));
    made.add(lambda);
    return new MethodInsnNode(INVOKESTATIC, lambda.name, FACTORY, site.desc, false);
  }

  private static void addConstructor(ClassNode lambda, Type[] captured) {
    GeneratorAdapter code =
        ClassFiles.add(
            lambda, ACC_PRIVATE, "<init>", Type.getMethodDescriptor(Type.VOID_TYPE, captured));
    code.loadThis();
    code.visitMethodInsn(INVOKESPECIAL, lambda.superName, "<init>", "()V", false);
    for (int i = 0; i < captured.length; i++) {
      lambda.visitField(ACC_PRIVATE | ACC_FINAL, "v" + i, captured[i].getDescriptor(), null, null);
      code.loadThis();
      code.loadArg(i);
      code.putField(Type.getObjectType(lambda.name), "v" + i, captured[i]);
    }
    code.returnValue();
  }

  /** As in the JDK, a lambda that captures nothing is one object. */
  private static void addFactory(ClassNode lambda, String descriptor) {
    Type self = Type.getObjectType(lambda.name);
    GeneratorAdapter factory = ClassFiles.add(lambda, ACC_STATIC, FACTORY, descriptor);
    if (Type.getArgumentCount(descriptor) > 0) {
      construct(factory, self);
    } else {
      lambda.visitField(
          ACC_PRIVATE | ACC_STATIC | ACC_FINAL, ONLY, self.getDescriptor(), null, null);
      GeneratorAdapter initializer = ClassFiles.add(lambda, ACC_STATIC, "<clinit>", "()V");
      construct(initializer, self);
      initializer.putStatic(self, ONLY, self);
      initializer.returnValue();
      factory.getStatic(self, ONLY, self);
    }
    factory.returnValue();
  }

  private static void construct(GeneratorAdapter code, Type self) {
    code.newInstance(self);
    code.dup();
    code.loadArgs();
    code.visitMethodInsn(
        INVOKESPECIAL,
        self.getInternalName(),
        "<init>",
        Type.getMethodDescriptor(Type.VOID_TYPE, code.getArgumentTypes()),
        false);
  }

  private static void addMethod(ClassNode lambda, InvokeDynamicInsnNode site, Type signature) {
    Handle target = (Handle) site.bsmArgs[1];
    Type instantiated = (Type) site.bsmArgs[2];
    Type owner = Type.getObjectType(target.getOwner());
    GeneratorAdapter code =
        ClassFiles.add(lambda, ACC_PUBLIC, site.name, signature.getDescriptor());
    List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
    boolean constructs = target.getTag() == H_NEWINVOKESPECIAL;
    if (constructs) {
      code.newInstance(owner);
      code.dup();
    } else if (target.getTag() != H_INVOKESTATIC) {
      parameters.add(0, owner);
    }
    Type[] captured = Type.getArgumentTypes(site.desc);
    for (int i = 0; i < captured.length; i++) {
      code.loadThis();
      code.getField(Type.getObjectType(lambda.name), "v" + i, captured[i]);
    }
    for (int i = 0; i < signature.getArgumentCount(); i++) {
      Type actual = instantiated.getArgumentTypes()[i];
      code.loadArg(i);
      convert(code, signature.getArgumentTypes()[i], actual);
      convert(code, actual, parameters.get(captured.length + i));
    }
    code.visitMethodInsn(
        opcode(target),
        target.getOwner(),
        target.getName(),
        target.getDesc(),
        target.isInterface());
    if (signature.getReturnType().getSort() != Type.VOID) {
      convert(
          code,
          constructs ? owner : Type.getReturnType(target.getDesc()),
          signature.getReturnType());
    }
    code.returnValue();
  }

  /** Any other special call is of a private method, which {@link NestAccess} sees to. */
  private static int opcode(Handle target) {
    return switch (target.getTag()) {
      case H_INVOKESTATIC -> INVOKESTATIC;
      case H_NEWINVOKESPECIAL -> INVOKESPECIAL;
      default -> target.isInterface() ? INVOKEINTERFACE : INVOKEVIRTUAL;
    };
  }

  private static void convert(GeneratorAdapter code, Type from, Type to) {
    if (from.equals(to)) {
      return;
    }
    if (PRIMITIVES.contains(from) && PRIMITIVES.contains(to)) {
      code.cast(from, to);
    } else if (PRIMITIVES.contains(from)) {
      code.valueOf(from);
    } else if (PRIMITIVES.contains(to)) {
      int box = BOXES.indexOf(from.getClassName().replace("java.lang.", ""));
      Type held = box < 0 ? to : PRIMITIVES.get(box);
      code.unbox(held);
      code.cast(held, to);
    } else {
      code.checkCast(to);
    }
  }
}
