package io.github.dkim2j.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.Spool;
import io.github.dkim2j.message.SyntaxException;
import io.github.dkim2j.message.Text;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Takes a multipart apart, one level deep, and leaves the octets of each part as they are. */
public final class MultipartReader implements LineSplitter.LineHandler, Closeable {
  /** One part, whose content can be read until the {@link MultipartReader} are closed. */
  public record Part(String type, String encoding, InputStream content) {}

  private final String delimiter;
  private final int most;
  private final List<Spool> parts = new ArrayList<>();
  private OutputStream current = OutputStream.nullOutputStream();
  private LineSplitter.Break pending = LineSplitter.Break.NONE;
  private boolean lineStart = true;
  private boolean ended;

  private MultipartReader(String delimiter, int most) {
    this.delimiter = delimiter;
    this.most = most;
  }

  /** Reads the first parts of a message. It has none unless it is of the given multipart type. */
  public static MultipartReader read(InputStream message, String type, int most)
      throws IOException, SyntaxException {
    Entity entity =
        Entity.of(HeaderReader.read(message, HeaderReader.DEFAULT_LIMIT), true, "text/plain");
    Optional<String> boundary = entity.boundary().filter(unused -> entity.type().equals(type));
    MultipartReader parts =
        new MultipartReader(Text.trim("--" + boundary.orElse("")), boundary.isPresent() ? most : 0);
    try {
      LineSplitter lines = new LineSplitter(parts);
      message.transferTo(lines);
      lines.finish();
      return parts;
    } catch (Throwable e) {
      parts.close();
      throw e;
    }
  }

  @Override
  public void piece(byte[] octets, int offset, int length, boolean plain, LineSplitter.Break end)
      throws IOException {
    String line =
        lineStart && length > 2 && octets[offset] == '-'
            ? Text.trim(new String(octets, offset, length, ISO_8859_1))
            : "";
    lineStart = end != LineSplitter.Break.NONE;
    if (line.equals(delimiter) || line.equals(delimiter + "--")) {
      ended |= !line.equals(delimiter) || parts.size() == most;
      current = OutputStream.nullOutputStream();
      if (!ended) {
        parts.add(new Spool());
        current = parts.get(parts.size() - 1);
      }
      pending = LineSplitter.Break.NONE;
    } else {
      pending.writeTo(current);
      current.write(octets, offset, length);
      pending = end;
    }
  }

  @Override
  public void finish() throws IOException {
    pending.writeTo(current);
  }

  public int count() {
    return parts.size();
  }

  /** Opens a part, counting from 0. */
  public Part open(int index) throws IOException, SyntaxException {
    InputStream in = parts.get(index).open();
    Entity entity =
        Entity.of(HeaderReader.read(in, HeaderReader.DEFAULT_LIMIT), false, "text/plain");
    return new Part(entity.type(), entity.encoding(), in);
  }

  @Override
  public void close() {
    parts.forEach(Spool::close);
  }
}
