package io.github.dkim2j.mime;

import java.io.IOException;
import java.io.OutputStream;

/** A message that can write itself, perhaps only once. */
@FunctionalInterface
public interface MessageSource {
  void writeTo(OutputStream out) throws IOException;
}
