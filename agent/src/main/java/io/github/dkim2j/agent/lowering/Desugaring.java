package io.github.dkim2j.agent.lowering;

import static org.objectweb.asm.Opcodes.ACC_RECORD;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.V1_8;

import java.util.Map;
import java.util.TreeMap;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.commons.SimpleRemapper;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * Turns the newer language's features into plain Java 8 classes. The result is right for every JVM,
 * and starts sooner, since no {@code invokedynamic} is left to link.
 */
public final class Desugaring {
  private static final Remapper NO_RECORD =
      new SimpleRemapper(ASM9, "java/lang/Record", "java/lang/Object");

  private Desugaring() {}

  /** Takes class files by entry name, with every nest whole, and returns them and some more. */
  public static Map<String, byte[]> apply(Map<String, byte[]> files) {
    Map<String, ClassNode> types = new TreeMap<>();
    for (ClassNode original : ClassFiles.read(files).values()) {
      ClassNode type = new ClassNode();
      original.accept(new ClassRemapper(type, NO_RECORD));
      markAsJava8(type);
      LambdaClasses lambdas = new LambdaClasses(type);
      ClassFiles.replace(type, InvokeDynamicInsnNode.class, site -> link(type, site, lambdas));
      types.put(type.name, type);
      lambdas.made().forEach(lambda -> types.put(lambda.name, lambda));
    }
    NestAccess.open(types);
    return ClassFiles.write(types.values());
  }

  private static void markAsJava8(ClassNode type) {
    type.version = V1_8;
    type.access &= ~ACC_RECORD;
    type.recordComponents = null;
    type.permittedSubclasses = null;
    type.nestHostClass = null;
    type.nestMembers = null;
    // Only a compiler reads these, and they may name what Java 8 lacks.
    type.innerClasses.removeIf(inner -> inner.name.startsWith("java/"));
  }

  private static AbstractInsnNode link(
      ClassNode host, InvokeDynamicInsnNode site, LambdaClasses lambdas) {
    return switch (site.bsm.getOwner()) {
      case "java/lang/invoke/LambdaMetafactory" -> lambdas.factoryFor(site);
      case "java/lang/invoke/StringConcatFactory" ->
          ClassFiles.addHelper(host, "concat", site.desc, code -> Concatenation.write(code, site));
      case "java/lang/runtime/ObjectMethods" ->
          ClassFiles.addHelper(host, site.name, site.desc, code -> RecordMethods.write(code, site));
      default ->
          throw new IllegalArgumentException(
              host.name + " links through " + site.bsm + ", which cannot be lowered");
    };
  }
}
