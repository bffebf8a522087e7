package io.github.dkim2j.agent.lowering;

import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import io.github.dkim2j.agent.java8.Backport;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Points code that uses the JDK's newer API at the {@link Backport}s. */
public final class Backporting {
  private static final String ANNOTATION = Type.getDescriptor(Backport.class);
  private static final String VARARGS = "([Ljava/lang/Object;)";

  private final Map<String, ClassNode> types = new TreeMap<>();
  private final Java8Types java8;

  /** By the owner, name and static descriptor of what each stands in for. */
  private final Map<String, Handle> backports = new HashMap<>();

  private Backporting(Map<String, ClassNode> originals) {
    Map<String, String> standIns = new HashMap<>();
    for (ClassNode type : originals.values()) {
      mark(type.visibleAnnotations).ifPresent(mark -> standIns.put(owner(mark), type.name));
    }
    for (ClassNode original : originals.values()) {
      ClassNode type = new ClassNode();
      original.accept(new ClassRemapper(type, new SimpleRemapper(ASM9, standIns)));
      types.put(type.name, type);
      type.methods.forEach(method -> register(type, method));
    }
    java8 = new Java8Types(types);
  }

  /** Takes desugared class files by entry name, the backports among them, and returns them all. */
  public static Map<String, byte[]> apply(Map<String, byte[]> files) {
    Backporting backporting = new Backporting(ClassFiles.read(files));
    for (ClassNode type : backporting.types.values()) {
      ClassFiles.replace(type, MethodInsnNode.class, call -> backporting.method(type, call));
      ClassFiles.replace(type, FieldInsnNode.class, backporting::constant);
    }
    return ClassFiles.write(backporting.types.values());
  }

  private void register(ClassNode type, MethodNode method) {
    mark(method.visibleAnnotations)
        .ifPresent(
            mark -> {
              int named = mark.values.indexOf("name");
              backports.put(
                  owner(mark)
                      + "."
                      + (named < 0 ? method.name : mark.values.get(named + 1))
                      + method.desc,
                  new Handle(H_INVOKESTATIC, type.name, method.name, method.desc, false));
            });
  }

  private static Optional<AnnotationNode> mark(@Nullable List<AnnotationNode> annotations) {
    return Stream.ofNullable(annotations)
        .flatMap(List::stream)
        .filter(annotation -> annotation.desc.equals(ANNOTATION))
        .findFirst();
  }

  private static String owner(AnnotationNode mark) {
    return ((Type) mark.values.get(mark.values.indexOf("value") + 1)).getInternalName();
  }

  private AbstractInsnNode constant(FieldInsnNode use) {
    Handle backport = backports.get(use.owner + "." + use.name + "()" + use.desc);
    return use.getOpcode() == GETSTATIC && backport != null ? call(backport) : use;
  }

  private AbstractInsnNode method(ClassNode caller, MethodInsnNode call) {
    for (ClassNode type : java8.ancestry(call.owner)) {
      String descriptor =
          ClassFiles.asStatic(
              new MethodInsnNode(call.getOpcode(), type.name, call.name, call.desc));
      Handle backport = backports.get(type.name + "." + call.name + descriptor);
      if (backport != null) {
        return call(backport);
      }
      if (ClassFiles.method(type, call.name, call.desc).isPresent()) {
        return call;
      }
    }
    return withVarargs(caller, call).or(() -> withWiderResult(caller, call)).orElse(call);
  }

  private static MethodInsnNode call(Handle backport) {
    return new MethodInsnNode(
        INVOKESTATIC, backport.getOwner(), backport.getName(), backport.getDesc(), false);
  }

  /** One backport serves all the overloads of {@code List.of} and its like. */
  private Optional<MethodInsnNode> withVarargs(ClassNode caller, MethodInsnNode call) {
    return Optional.ofNullable(
            backports.get(call.owner + "." + call.name + VARARGS + Type.getReturnType(call.desc)))
        .map(
            backport ->
                ClassFiles.addHelper(
                    caller,
                    call.name,
                    call.desc,
                    code -> {
                      code.loadArgArray();
                      call(backport).accept(code);
                    }));
  }

  /** Java 9 narrowed the results of {@code ByteBuffer.flip} and its like. */
  private Optional<MethodInsnNode> withWiderResult(ClassNode caller, MethodInsnNode call) {
    String wider = call.desc.substring(0, call.desc.indexOf(')') + 1) + "Ljava/nio/Buffer;";
    return java8.ancestry(call.owner).stream()
        .filter(type -> ClassFiles.method(type, call.name, wider).isPresent())
        .findFirst()
        .map(
            type ->
                ClassFiles.addHelper(
                    caller,
                    call.name,
                    ClassFiles.asStatic(call),
                    code -> {
                      code.loadArgs();
                      code.visitMethodInsn(INVOKEVIRTUAL, type.name, call.name, wider, false);
                      code.checkCast(Type.getReturnType(call.desc));
                    }));
  }
}
