package io.github.dkim2j.agent.weave;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;
import static net.bytebuddy.matcher.ElementMatchers.takesNoArguments;

import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.matcher.ElementMatcher;
import net.bytebuddy.pool.TypePool;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/**
 * Puts the advice into an {@code SMTPTransport}. It works from the class file alone: it loads no
 * class of the application and keeps no reference to its loader.
 */
final class Weaver {
  private Weaver() {}

  static String nameOf(byte[] classFile) {
    return OpenedClassReader.of(classFile, true).getClassName();
  }

  /**
   * Returns the changed class file, or null for a subclass of the same name, which needs no change.
   *
   * @throws IllegalArgumentException if the class belongs to another library
   */
  static byte @Nullable [] weave(String name, byte[] classFile) {
    String superclass = OpenedClassReader.of(classFile, true).getSuperName();
    if (superclass.matches(".*/smtp/SMTP(SSL)?Transport")) {
      return null;
    }
    if (!superclass.endsWith("mail/Transport")) {
      throw new IllegalArgumentException("it does not extend the mail API's Transport");
    }
    ClassFileLocator locator = ClassFileLocator.Simple.of(name, classFile);
    TypePool pool = TypePool.Default.WithLazyResolution.of(locator);
    TypeDescription type = pool.describe(name).resolve();
    ElementMatcher<MethodDescription> send = named("sendMessage").and(takesArguments(2));
    if (type.getDeclaredMethods().filter(send).size() != 1) {
      throw new IllegalArgumentException("it does not declare sendMessage(Message, Address[])");
    }
    if (type.getDeclaredFields().filter(named("extMap")).isEmpty()) {
      throw new IllegalArgumentException("it has no field extMap");
    }
    return new ByteBuddy(ClassFileVersion.JAVA_V8)
        .with(TypeValidation.DISABLED)
        .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE)
        .with(Implementation.Context.Disabled.Factory.INSTANCE)
        .decorate(type, locator)
        .visit(Advice.to(SendAdvice.class).on(send))
        .visit(Advice.to(CloseAdvice.class).on(named("close").and(takesNoArguments())))
        .visit(Advice.to(OpenAdvice.class).on(named("openServer")))
        .visit(Advice.to(EhloAdvice.class).on(named("ehlo")))
        .make(pool)
        .getBytes();
  }
}
