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
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes the agent's jar from the class path that it runs on. Signatures are left out. */
public final class Packer {

  private static final LocalDateTime REPRODUCIBLE_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private static final Pattern LICENCE =
      Pattern.compile("(?i)META-INF/(licenses/.*|[^/]*(LICENSE|NOTICE)[^/]*)");

  /** The mail library is the application's, and ASM serves only the build. */
  private static final Pattern LEFT_OUT_JAR = Pattern.compile("(jakarta\\.|angus-|asm-).*");

  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "META-INF/.*|(.*/)?(module|package)-info.class|io/github/dkim2j/agent/(packing|lowering)/.*");

  /** These are not compressed, since inflating them would delay {@code main}. */
  private static final Pattern READ_AT_START =
      Pattern.compile("(private/)?(io/github/dkim2j/.*|org/bouncycastle/(asn1|util)/[^/]*)");

  private final Map<String, byte[]> classes = new TreeMap<>();
  private final Map<String, byte[]> entries = new TreeMap<>();

  private Packer() {}

  /** Takes the jar to write. */
  public static void main(String[] arguments) throws IOException {
    Packer packer = new Packer();
    for (String element : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      packer.readElement(Path.of(element));
    }
    packer.entries.putAll(AgentClasses.entries(packer.classes));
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
        entries.put(PrivateLoader.entryName(name), content);
      }
    }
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
    if (READ_AT_START.matcher(name).matches()) {
      CRC32 checksum = new CRC32();
      checksum.update(content);
      entry.setMethod(ZipEntry.STORED);
      entry.setSize(content.length);
      entry.setCrc(checksum.getValue());
    }
    jar.putNextEntry(entry);
    jar.write(content);
  }
}
