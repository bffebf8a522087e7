package io.github.dkim2j.agent.lowering;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.V1_8;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.objectweb.asm.Handle;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds what would fail to link on Java 8, however rare the path that leads there. */
public final class Java8Check {
  private final Java8Types java8;
  private final Set<String> faults = new TreeSet<>();

  private Java8Check(Java8Types java8) {
    this.java8 = java8;
  }

  /** Takes class files by entry name, and returns a line for each reference that Java 8 lacks. */
  public static Set<String> faults(Map<String, byte[]> files) {
    Map<String, ClassNode> types = ClassFiles.read(files);
    Java8Check check = new Java8Check(new Java8Types(types));
    for (ClassNode type : types.values()) {
      if ((type.version & 0xffff) > V1_8) {
        check.report(type, "a newer class file format");
      }
      check.classesNamedBy(type);
      check.abstractMethodsOf(type);
      type.methods.forEach(method -> method.instructions.forEach(use -> check.member(type, use)));
    }
    return check.faults;
  }

  private void report(ClassNode user, String missing) {
    faults.add((user.name + " needs " + missing).replace('/', '.'));
  }

  /** A class from outside the JDK is an optional library, or an annotation: absent on any Java. */
  private void classesNamedBy(ClassNode type) {
    type.accept(
        new ClassRemapper(
            new ClassNode(),
            new Remapper(ASM9) {
              @Override
              public String map(String name) {
                if (java8.find(name).isEmpty() && Java8Types.isOfTheJdk(name)) {
                  report(type, name);
                }
                return name;
              }
            }));
  }

  private void member(ClassNode user, AbstractInsnNode use) {
    if (use instanceof MethodInsnNode call) {
      method(user, call.owner, call.name, call.desc);
    } else if (use instanceof FieldInsnNode field) {
      require(
          user, field.owner, field.name, type -> ClassFiles.field(type, field.name).isPresent());
    } else if (use instanceof InvokeDynamicInsnNode site) {
      for (Object argument : site.bsmArgs) {
        if (argument instanceof Handle target) {
          method(user, target.getOwner(), target.getName(), target.getDesc());
        }
      }
    }
  }

  private void method(ClassNode user, String owner, String name, String descriptor) {
    boolean anySignature =
        owner.equals("java/lang/invoke/MethodHandle") && name.matches("invoke(Exact)?");
    if (!anySignature) {
      require(
          user,
          owner,
          name + descriptor,
          type ->
              (!name.equals("<init>") || type.name.equals(owner))
                  && ClassFiles.method(type, name, descriptor).isPresent());
    }
  }

  private void require(ClassNode user, String owner, String member, Predicate<ClassNode> declares) {
    List<ClassNode> ancestry = java8.ancestry(owner);
    boolean whole = ancestry.stream().anyMatch(type -> type.superName == null);
    if (whole && ancestry.stream().noneMatch(declares)) {
      report(user, owner + "." + member);
    }
  }

  /** A method of an interface may have gained its default since Java 8. */
  private void abstractMethodsOf(ClassNode type) {
    if ((type.access & ACC_ABSTRACT) != 0) {
      return;
    }
    List<ClassNode> ancestry = java8.ancestry(type.name);
    for (ClassNode ancestor : ancestry) {
      for (MethodNode method : ancestor.methods) {
        if (isAbstract(method)
            && ancestor.name.startsWith("java")
            && ancestry.stream()
                .flatMap(other -> ClassFiles.method(other, method.name, method.desc).stream())
                .allMatch(Java8Check::isAbstract)) {
          report(type, "a default for " + ancestor.name + "." + method.name + method.desc);
        }
      }
    }
  }

  private static boolean isAbstract(MethodNode method) {
    return (method.access & ACC_ABSTRACT) != 0;
  }
}
