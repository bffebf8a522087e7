package io.github.dkim2j.recipe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.message.OctetSink;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a body and passes on its previous version. It holds nothing back, so its memory is constant
 * however long a line is. Only CRLF ends a line.
 */
public final class BodyUndo extends OctetSink {
  private static final byte[] CRLF = {'\r', '\n'};

  private final Iterator<Step> steps;
  private final OutputStream next;

  /** The copy that is under way or comes next. Null before the start and after the last one. */
  private Step.@Nullable Range copy;

  private boolean started;
  private long line = 1;

  /** The last octet that was taken of the current line, or -1 at its start. */
  private int previous = -1;

  public BodyUndo(List<Step> steps, OutputStream next) {
    this.steps = steps.iterator();
    this.next = next;
  }

  @Override
  public void write(byte[] octets, int offset, int length) throws IOException {
    start();
    int position = offset;
    int end = offset + length;
    while (position < end && copy != null) {
      Step.Range range = copy;
      if (line < range.from()) {
        position = passLines(octets, position, end, range.from() - 1);
      } else {
        int stop = passLines(octets, position, end, range.to());
        next.write(octets, position, stop - position);
        position = stop;
        if (line > range.to()) {
          advance();
        }
      }
    }
  }

  /** Ends the body. Returns false if the recipe copies lines that the body does not have. */
  public boolean finish() throws IOException {
    start();
    if (previous >= 0 && copy != null && copy.to() == line) {
      next.write(CRLF);
      advance();
    }
    return copy == null;
  }

  /** Returns the position after the given line, or the end if that comes first. */
  private int passLines(byte[] octets, int start, int end, long last) {
    int lineStart = start;
    for (int i = start; i < end; i++) {
      if (octets[i] == '\n' && (i > start ? octets[i - 1] : previous) == '\r') {
        lineStart = i + 1;
        if (line++ == last) {
          previous = -1;
          return lineStart;
        }
      }
    }
    previous = lineStart == end ? -1 : octets[end - 1] & 0xff;
    return end;
  }

  private void start() throws IOException {
    if (!started) {
      started = true;
      advance();
    }
  }

  /** Gives out literal lines up to the next copy. */
  private void advance() throws IOException {
    copy = null;
    while (copy == null && steps.hasNext()) {
      Step step = steps.next();
      if (step instanceof Step.Range range) {
        copy = range;
      } else if (step instanceof Step.Given literal) {
        next.write((String.join("\r\n", literal.items()) + "\r\n").getBytes(ISO_8859_1));
      }
    }
  }
}
