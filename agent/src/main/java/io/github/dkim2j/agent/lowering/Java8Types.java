package io.github.dkim2j.agent.lowering;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** The classes that some code would find on Java 8: its own, that JDK's, and its libraries'. */
final class Java8Types {
  /** The compiler's record of earlier releases. A folder's name has a character for each. */
  private static final Pattern SIGNATURE = Pattern.compile("[0-9A-Z]*8[0-9A-Z]*/[^/]+/(.+)\\.sig");

  private static final Map<String, byte[]> JDK = readJdk();

  private final Map<String, Optional<ClassNode>> known = new HashMap<>();

  Java8Types(Map<String, ClassNode> own) {
    own.forEach((name, type) -> known.put(name, Optional.of(type)));
  }

  private static Map<String, byte[]> readJdk() {
    Path file = Path.of(System.getProperty("java.home"), "lib", "ct.sym");
    Map<String, byte[]> classes = new HashMap<>();
    try (java.util.zip.ZipFile zip = new java.util.zip.ZipFile(file.toFile())) {
      for (java.util.zip.ZipEntry entry : zip.stream().toList()) {
        Matcher name = SIGNATURE.matcher(entry.getName());
        if (name.matches()) {
          classes.put(name.group(1), zip.getInputStream(entry).readAllBytes());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Java 8's API cannot be read from " + file, e);
    }
    if (classes.isEmpty()) {
      throw new IllegalStateException("this JDK no longer knows Java 8's API: build with 17 or 25");
    }
    return classes;
  }

  /** Tells whether the class belongs to the JDK that runs the build. */
  static boolean isOfTheJdk(String name) {
    return ClassLoader.getPlatformClassLoader().getResource(name + ClassFiles.ENDING) != null;
  }

  Optional<ClassNode> find(String name) {
    return known.computeIfAbsent(
        name.startsWith("[") ? "java/lang/Object" : name, Java8Types::load);
  }

  private static Optional<ClassNode> load(String name) {
    return Optional.ofNullable(JDK.get(name))
        .or(() -> library(name))
        .map(
            file -> {
              ClassNode type = new ClassNode();
              new ClassReader(file).accept(type, ClassReader.SKIP_CODE);
              return type;
            });
  }

  private static Optional<byte[]> library(String name) {
    try (InputStream in =
        isOfTheJdk(name) ? null : ClassLoader.getSystemResourceAsStream(name + ClassFiles.ENDING)) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a class, its superclasses and then its interfaces: the order of the JVM's search. */
  List<ClassNode> ancestry(String name) {
    List<ClassNode> line = new ArrayList<>();
    for (Optional<ClassNode> next = find(name);
        next.isPresent();
        next = Optional.ofNullable(next.get().superName).flatMap(this::find)) {
      line.add(next.get());
    }
    for (int i = 0; i < line.size(); i++) {
      for (String implemented : line.get(i).interfaces) {
        find(implemented).filter(type -> !line.contains(type)).ifPresent(line::add);
      }
    }
    return line;
  }
}
