package io.github.dkim2j.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Outside;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/** The parts that the applications under test are put together from. */
final class ClassPath {
  static final Path TARGET = Outside.root().resolve("agent/target");
  static final Path TEST_CLASSES = TARGET.resolve("test-classes");

  private ClassPath() {}

  /** Returns the jars that the build copied to a folder of this name. */
  static List<Path> libraries(String folder) throws IOException {
    List<Path> jars = filesIn(TARGET.resolve("test-libraries").resolve(folder));
    assertThat(jars).as(folder).isNotEmpty();
    return jars;
  }

  /** Returns the elements of the tests' own class path whose file names match. */
  static List<Path> own(String regex) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(Path::of)
        .filter(path -> path.getFileName().toString().matches(regex))
        .toList();
  }

  /** Returns dkim2j-transport and what it needs, apart from the mail library. */
  static List<Path> transport() {
    return own("(dkim2j-(transport|engine)|bc|dnsjava|slf4j|jackson|java-diff).*");
  }

  static List<Path> filesIn(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  /** Returns the files under a folder whose relative names start with a prefix. */
  static Map<String, byte[]> read(Path root, String prefix) {
    Map<String, byte[]> entries = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString().replace(File.separatorChar, '/');
        if (name.startsWith(prefix)) {
          entries.put(name, Files.readAllBytes(file));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    assertThat(entries).as(root + "/" + prefix).isNotEmpty();
    return entries;
  }

  static String join(List<Path> elements) {
    return elements.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }

  static Path writeJar(Path file, Map<String, byte[]> entries) throws IOException {
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        // Spring Boot can only read a nested jar that is stored.
        java.util.zip.CRC32 checksum = new java.util.zip.CRC32();
        checksum.update(entry.getValue());
        ZipEntry stored = new ZipEntry(entry.getKey());
        stored.setMethod(ZipEntry.STORED);
        stored.setSize(entry.getValue().length);
        stored.setCrc(checksum.getValue());
        jar.putNextEntry(stored);
        jar.write(entry.getValue());
      }
    }
    return file;
  }

  static Map<String, byte[]> readJar(Path file) throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (java.util.zip.ZipFile jar = new java.util.zip.ZipFile(file.toFile())) {
      for (ZipEntry entry : jar.stream().toList()) {
        entries.put(entry.getName(), jar.getInputStream(entry).readAllBytes());
      }
    }
    return entries;
  }
}
