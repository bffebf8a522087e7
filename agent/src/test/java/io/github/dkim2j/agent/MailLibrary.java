package io.github.dkim2j.agent;

import io.github.dkim2j.agent.link.MailNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.Remapper;

/** The mail libraries that the agent supports. */
enum MailLibrary {
  JAVAX_1_4_7("javax.mail", "com.sun.mail.smtp"),
  JAVAX_1_5_6("javax.mail", "com.sun.mail.smtp"),
  JAVAX_1_6_2("javax.mail", "com.sun.mail.smtp"),
  JAKARTA_2_0_1("jakarta.mail", "com.sun.mail.smtp"),
  ANGUS_2_0_5("jakarta.mail", "org.eclipse.angus.mail.smtp");

  static final Map<String, byte[]> APPLICATIONS =
      OldJava.lower(ClassPath.read(ClassPath.TEST_CLASSES, "io/github/dkim2j/agent/applications/"));

  private final String api;
  private final String smtp;

  MailLibrary(String api, String smtp) {
    this.api = api;
    this.smtp = smtp;
  }

  String smtp() {
    return smtp;
  }

  List<Path> jars() throws IOException {
    if (this == ANGUS_2_0_5) {
      return ClassPath.own("(angus-|jakarta\\.(mail|activation)).*");
    }
    String folder = name().toLowerCase(Locale.ROOT).replaceFirst("_", "-").replace('_', '.');
    List<Path> jars = new ArrayList<>(ClassPath.libraries(folder));
    if (api.startsWith("javax")) {
      jars.addAll(ClassPath.libraries("javax-activation"));
    }
    return jars;
  }

  /** Returns the test applications, built for this library, followed by the library. */
  List<Path> withApplications(Path folder) throws IOException {

    List<Path> jars = new ArrayList<>(jars());
    jars.add(0, ClassPath.writeJar(folder.resolve("applications.jar"), port(APPLICATIONS)));
    return jars;
  }

  /** Returns a jar's entries as if they had been compiled against this library. */
  Map<String, byte[]> port(Map<String, byte[]> entries) {
    Map<String, byte[]> ported = new TreeMap<>(entries);
    MailNames names = new MailNames(api, smtp);
    ported.replaceAll((name, content) -> name.endsWith(".class") ? names.rename(content) : content);
    return ported;
  }

  /** Returns the library's files that start with a prefix, with one name replaced throughout. */
  Map<String, byte[]> renamed(String prefix, String from, String to) throws IOException {
    Map<String, byte[]> classes = new TreeMap<>();
    for (Path jar : jars()) {
      ClassPath.readJar(jar)
          .forEach(
              (name, content) -> {
                if (name.startsWith(prefix) && name.endsWith(".class")) {
                  classes.put(name.replace(from, to), renamed(content, from, to));
                }
              });
    }
    return classes;
  }

  static byte[] renamed(byte[] classFile, String from, String to) {
    Remapper remapper =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String name) {
            return name.replace(from, to);
          }

          @Override
          public String mapFieldName(String owner, String name, String descriptor) {
            return name.replace(from, to);
          }

          @Override
          public String mapMethodName(String owner, String name, String descriptor) {
            return name.replace(from, to);
          }
        };
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(classFile).accept(new ClassRemapper(writer, remapper), 0);
    return writer.toByteArray();
  }

  /** Returns the path of the SMTPTransport class in the library's jar, without its ending. */
  String transportPath() {
    return smtp.replace('.', '/') + "/SMTPTransport";
  }
}
