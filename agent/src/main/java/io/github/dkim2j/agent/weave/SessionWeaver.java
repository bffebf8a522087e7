package io.github.dkim2j.agent.weave;

import static net.bytebuddy.jar.asm.Opcodes.AASTORE;
import static net.bytebuddy.jar.asm.Opcodes.ACONST_NULL;
import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.ANEWARRAY;
import static net.bytebuddy.jar.asm.Opcodes.ARETURN;
import static net.bytebuddy.jar.asm.Opcodes.ASM9;
import static net.bytebuddy.jar.asm.Opcodes.CHECKCAST;
import static net.bytebuddy.jar.asm.Opcodes.DUP;
import static net.bytebuddy.jar.asm.Opcodes.F_SAME1;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_0;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_1;
import static net.bytebuddy.jar.asm.Opcodes.IFNULL;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEINTERFACE;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.INVOKEVIRTUAL;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.V1_6;

import io.github.dkim2j.agent.Agent;
import java.lang.reflect.Modifier;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.utility.OpenedClassReader;

/**
 * Makes {@code Session.getTransport(URLName)}, which the other forms call, ask the agent first. It
 * writes the instructions itself, so that a program that only reads mail does not load ByteBuddy.
 */
final class SessionWeaver extends ClassVisitor {
  private static final String OBJECT = "java/lang/Object";
  private static final String CLASS = "java/lang/Class";
  private static final String HANDLER = "java/lang/reflect/InvocationHandler";

  private boolean hasFrames;

  private SessionWeaver(ClassWriter writer) {
    super(ASM9, writer);
  }

  static byte[] weave(byte[] classFile) {
    ClassReader reader = OpenedClassReader.of(classFile, true);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(new SessionWeaver(writer), 0);
    return writer.toByteArray();
  }

  @Override
  public void visit(
      int version, int access, String name, String signature, String parent, String[] interfaces) {
    hasFrames = (version & 0xffff) >= V1_6;
    super.visit(version, access, name, signature, parent, interfaces);
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor code = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (Modifier.isStatic(access)
        || !name.equals("getTransport")
        || !descriptor.matches("\\(L[^;]*mail/URLName;\\)L[^;]*mail/Transport;")) {
      return code;
    }
    return new MethodVisitor(ASM9, code) {
      @Override
      public void visitCode() {
        super.visitCode();
        pushHandler(code);
        ask(code);
        returnUnlessNull(code, Type.getReturnType(descriptor));
      }
    };
  }

  /** Finds the agent as {@link SendAdvice} does. */
  private static void pushHandler(MethodVisitor code) {
    code.visitLdcInsn(Agent.class.getName());
    code.visitInsn(ICONST_1);
    code.visitMethodInsn(
        INVOKESTATIC,
        "java/lang/ClassLoader",
        "getSystemClassLoader",
        "()Ljava/lang/ClassLoader;",
        false);
    code.visitMethodInsn(
        INVOKESTATIC,
        CLASS,
        "forName",
        "(Ljava/lang/String;ZLjava/lang/ClassLoader;)Ljava/lang/Class;",
        false);
    code.visitLdcInsn("sends");
    code.visitInsn(ACONST_NULL);
    code.visitMethodInsn(
        INVOKEVIRTUAL,
        CLASS,
        "getMethod",
        "(Ljava/lang/String;[Ljava/lang/Class;)Ljava/lang/reflect/Method;",
        false);
    code.visitInsn(ACONST_NULL);
    code.visitInsn(ACONST_NULL);
    code.visitMethodInsn(
        INVOKEVIRTUAL,
        "java/lang/reflect/Method",
        "invoke",
        "(Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;",
        false);
    code.visitTypeInsn(CHECKCAST, HANDLER);
  }

  /** Writes {@code handler.invoke(this, null, new Object[] {url})}. */
  private static void ask(MethodVisitor code) {
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(ACONST_NULL);
    code.visitInsn(ICONST_1);
    code.visitTypeInsn(ANEWARRAY, OBJECT);
    code.visitInsn(DUP);
    code.visitInsn(ICONST_0);
    code.visitVarInsn(ALOAD, 1);
    code.visitInsn(AASTORE);
    code.visitMethodInsn(
        INVOKEINTERFACE,
        HANDLER,
        "invoke",
        "(Ljava/lang/Object;Ljava/lang/reflect/Method;[Ljava/lang/Object;)Ljava/lang/Object;",
        true);
  }

  private void returnUnlessNull(MethodVisitor code, Type transport) {
    Label own = new Label();
    code.visitInsn(DUP);
    code.visitJumpInsn(IFNULL, own);
    code.visitTypeInsn(CHECKCAST, transport.getInternalName());
    code.visitInsn(ARETURN);
    code.visitLabel(own);
    if (hasFrames) {
      code.visitFrame(F_SAME1, 0, null, 1, new Object[] {OBJECT});
    }
    code.visitInsn(POP);
  }
}
