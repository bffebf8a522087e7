package io.github.dkim2j.keys;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;

/**
 * What one {@code stat} tells of a file's version. Links are followed.
 *
 * @param attributes empty if the file is out of reach
 */
public record FileStamp(Map<String, Object> attributes) {
  /** The coarsest file times in use. A file younger than this can change and keep its stamp. */
  public static final long TICK_MILLIS = 2_000;

  public static FileStamp of(Path file) {
    // ctime shows a rewrite that restored the modification time.
    String names =
        file.getFileSystem().supportedFileAttributeViews().contains("unix")
            ? "unix:size,lastModifiedTime,ctime,fileKey"
            : "size,lastModifiedTime,creationTime,fileKey";
    try {
      return new FileStamp(Files.readAttributes(file, names));
    } catch (IOException e) {
      return new FileStamp(Map.of());
    }
  }

  /** Tells whether any change from now on will show as another stamp. */
  public boolean isSettled() {
    long now = System.currentTimeMillis();
    return !attributes.isEmpty()
        && attributes.values().stream()
            .noneMatch(
                value ->
                    value instanceof FileTime time
                        && Math.abs(now - time.toMillis()) < TICK_MILLIS);
  }

  /** Tells whether the content was last written so lately that its writer may be at work. */
  public boolean isFresh() {
    return attributes.get("lastModifiedTime") instanceof FileTime time
        && Math.abs(System.currentTimeMillis() - time.toMillis()) < TICK_MILLIS;
  }

  // The methods that a record is given are slow to link, which would delay the agent's start.
  @Override
  public boolean equals(Object other) {
    return other instanceof FileStamp stamp && attributes.equals(stamp.attributes);
  }

  @Override
  public int hashCode() {
    return attributes.hashCode();
  }
}
