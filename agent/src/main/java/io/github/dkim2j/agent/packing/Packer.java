package io.github.dkim2j.agent.packing;

import io.github.dkim2j.agent.Agent;
import io.github.dkim2j.agent.PrivateLoader;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes the agent's jar from the class path that it runs on. Signatures are left out. */
public final class Packer {
  private static final byte JAVA_6 = 50;
  private static final int MAJOR_VERSION_OFFSET = 7;
  private static final LocalDateTime REPRODUCIBLE_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);
  private static final String ENTRY = Agent.class.getName().replace('.', '/') + ".class";
  private static final String LOADER = PrivateLoader.class.getName().replace('.', '/') + ".class";
  private static final String OURS = "io/github/dkim2j/";

  private static final Pattern LICENCE =
      Pattern.compile("(?i)META-INF/(licenses/.*|[^/]*(LICENSE|NOTICE)[^/]*)");

  /** The mail library is the application's, and ASM serves only this package. */
  private static final Pattern LEFT_OUT_JAR = Pattern.compile("(jakarta\\.|angus-|asm-).*");

  private static final Pattern LEFT_OUT =
      Pattern.compile("META-INF/.*|(.*/)?(module|package)-info.class|" + OURS + "agent/packing/.*");

  private final Map<String, byte[]> classes = new TreeMap<>();
  private final Map<String, byte[]> entries = new TreeMap<>();

  private Packer() {}

  /** Takes the jar to write. */
  public static void main(String[] arguments) throws IOException {
    Packer packer = new Packer();
    for (String element : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      packer.readElement(Path.of(element));
    }
    List<String> roots =
        packer.classes.keySet().stream().filter(name -> name.startsWith(OURS + "agent/")).toList();
    packer.classes.keySet().retainAll(ReachableClasses.from(roots, packer.classes));
    packer.classes.forEach(packer::addClass);
    packer.write(Path.of(arguments[0]));
  }

  private void readElement(Path element) throws IOException {
    String name = String.valueOf(element.getFileName());
    if (Files.isDirectory(element)) {
      readTree(element, name);
    } else if (!LEFT_OUT_JAR.matcher(name).matches()) {
      try (FileSystem jar = FileSystems.newFileSystem(element)) {
        readTree(jar.getPath("/"), name.replaceFirst("\\.jar$", ""));
      }
    }
  }

  private void readTree(Path root, String library) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = root.relativize(file).toString().replace(File.separatorChar, '/');
        read(library, name, Files.readAllBytes(file));
      }
    }
  }

  private void read(String library, String name, byte[] content) {
    if (LICENCE.matcher(name).matches()) {
      entries.put(name.replace("META-INF/", "META-INF/licenses/" + library + "/"), content);
    } else if (!LEFT_OUT.matcher(name).matches()) {
      if (name.endsWith(".class")) {
        classes.put(name, content);
      } else {
        addPrivate(name, content);
      }
    }
  }

  private void addClass(String name, byte[] content) {
    if (name.equals(ENTRY)) {
      content[MAJOR_VERSION_OFFSET] = JAVA_6;
      entries.put(name, content);
    } else if (name.equals(LOADER)) {
      entries.put(name, content);
    } else {
      addPrivate(name, name.equals(EarlyLogger.FILE) ? EarlyLogger.defer(content) : content);
    }
  }

  private void addPrivate(String name, byte[] content) {
    entries.put(PrivateLoader.entryName(name), content);
  }

  private void write(Path target) throws IOException {
    Manifest manifest = new Manifest();
    Attributes main = manifest.getMainAttributes();
    main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    main.putValue("Premain-Class", Agent.class.getName());
    main.putValue("Can-Retransform-Classes", "true");
    try (ZipOutputStream jar =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(target)))) {
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      manifest.write(text);
      put(jar, JarFile.MANIFEST_NAME, text.toByteArray());
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        put(jar, entry.getKey(), entry.getValue());
      }
    }
  }

  private static void put(ZipOutputStream jar, String name, byte[] content) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(REPRODUCIBLE_TIME);
    jar.putNextEntry(entry);
    jar.write(content);
  }
}
