package io.github.dkim2j.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.agent.lowering.Java8Check;
import io.github.dkim2j.agent.specimens.Features;
import io.github.dkim2j.agent.specimens.Unserved;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LoweringTest {
  private static Map<String, byte[]> classesOf(Class<?> type) {
    return ClassPath.read(ClassPath.TEST_CLASSES, type.getName().replace('.', '/'));
  }

  @Test
  void loweredCodeGivesWhatTheOriginalGives() throws Exception {
    Map<String, byte[]> lowered = OldJava.lower(classesOf(Features.class));
    ClassLoader loader =
        new ClassLoader(ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) {
            byte[] file = lowered.get(name.replace('.', '/') + ".class");
            return defineClass(name, file, 0, file.length);
          }
        };

    Object results = loader.loadClass(Features.class.getName()).getMethod("results").invoke(null);

    assertThat(results).isEqualTo(Features.results());
    assertThat(Java8Check.faults(lowered)).isEmpty();
    assertThat(lowered.values())
        .noneMatch(file -> new String(file, ISO_8859_1).contains("BootstrapMethods"));
  }

  @Test
  void theCheckNamesEachReferenceThatNoBackportServes() {
    String user = Unserved.class.getName() + " needs ";

    assertThat(Java8Check.faults(OldJava.lower(classesOf(Unserved.class))))
        .containsExactlyInAnyOrder(
            user + "java.lang.StackWalker",
            user + "java.lang.String.indent(I)Ljava.lang.String;",
            Unserved.class.getName()
                + "$$Lambda0 needs java.lang.String.stripIndent()Ljava.lang.String;",
            user + "java.lang.IndexOutOfBoundsException.<init>(I)V",
            user + "java.lang.Character$UnicodeScript.ADLAM",
            user + Unserved.class.getName() + ".getUnnamedModule()Ljava.lang.Module;",
            user + "java.lang.Module",
            user
                + "a default for java.lang.instrument.ClassFileTransformer.transform(Ljava.lang.ClassLoader;Ljava.lang.String;Ljava.lang.Class;Ljava.security.ProtectionDomain;[B)[B");
  }

  @Test
  void theCheckRefusesAClassThatWasNotLowered() {
    assertThat(Java8Check.faults(classesOf(Features.class)))
        .contains(Features.class.getName() + " needs a newer class file format");
  }
}
