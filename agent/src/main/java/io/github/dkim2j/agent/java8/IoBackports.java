package io.github.dkim2j.agent.java8;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.Paths;

/** Streams of octets, and files. */
public final class IoBackports {
  private static final int CHUNK = 8192;

  private IoBackports() {}

  @Backport(InputStream.class)
  public static byte[] readAllBytes(InputStream in) throws IOException {
    return readNBytes(in, Integer.MAX_VALUE);
  }

  @Backport(InputStream.class)
  public static byte[] readNBytes(InputStream in, int limit) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream(Math.min(limit, CHUNK));
    copy(in, out, limit);
    return out.toByteArray();
  }

  @Backport(InputStream.class)
  public static int readNBytes(InputStream in, byte[] target, int offset, int length)
      throws IOException {
    ArrayBackports.checkFromIndexSize(offset, length, target.length);
    int done = 0;
    while (done < length) {
      int count = in.read(target, offset + done, length - done);
      if (count < 0) {
        break;
      }
      done += count;
    }
    return done;
  }

  @Backport(InputStream.class)
  public static long transferTo(InputStream in, OutputStream out) throws IOException {
    return copy(in, out, Long.MAX_VALUE);
  }

  @Backport(InputStream.class)
  public static void skipNBytes(InputStream in, long count) throws IOException {
    if (copy(in, nullOutputStream(), count) < count) {
      throw new EOFException();
    }
  }

  private static long copy(InputStream in, OutputStream out, long limit) throws IOException {
    byte[] chunk = new byte[CHUNK];
    long done = 0;
    while (done < limit) {
      int count = in.read(chunk, 0, (int) Math.min(CHUNK, limit - done));
      if (count < 0) {
        break;
      }
      out.write(chunk, 0, count);
      done += count;
    }
    return done;
  }

  @Backport(InputStream.class)
  public static InputStream nullInputStream() {
    return new ByteArrayInputStream(new byte[0]);
  }

  @Backport(OutputStream.class)
  public static OutputStream nullOutputStream() {
    return new OutputStream() {
      @Override
      public void write(int octet) {}

      @Override
      public void write(byte[] octets, int offset, int length) {}
    };
  }

  @Backport(ByteArrayOutputStream.class)
  public static void writeBytes(ByteArrayOutputStream out, byte[] octets) {
    out.write(octets, 0, octets.length);
  }

  @Backport(value = ByteArrayOutputStream.class, name = "toString")
  public static String decode(ByteArrayOutputStream out, Charset charset) {
    return new String(out.toByteArray(), charset);
  }

  @Backport(value = Path.class, name = "of")
  public static Path path(String first, String[] more) {
    return Paths.get(first, more);
  }

  @Backport(value = Path.class, name = "of")
  public static Path path(URI uri) {
    return Paths.get(uri);
  }

  @Backport(Files.class)
  public static String readString(Path file) throws IOException {
    return readString(file, UTF_8);
  }

  @Backport(Files.class)
  public static String readString(Path file, Charset charset) throws IOException {
    return charset.newDecoder().decode(ByteBuffer.wrap(Files.readAllBytes(file))).toString();
  }

  @Backport(Files.class)
  public static Path writeString(Path file, CharSequence text, OpenOption[] options)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(file, options)) {
      out.append(text);
    }
    return file;
  }
}
