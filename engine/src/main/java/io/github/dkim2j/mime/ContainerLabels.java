package io.github.dkim2j.mime;

import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Spool;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Holds back multiparts and attached messages until their end, so that their transfer encodings
 * tell the truth. Signed content inside may have to stay 8-bit. A stray 8-bit octet in a preamble
 * or an unsigned header does not count: a relay that converts to 7 bits would leave it, rewrite the
 * label, and so break the signature for nothing.
 */
final class ContainerLabels implements AutoCloseable {
  /** Each level copies its content once more, and may take 1 MiB of memory. */
  private static final int MAX_HELD = 8;

  private record Container(
      Entity entity, int depth, WireOutput.Oddities before, Spool content, OutputStream parent) {}

  private final WireOutput out;
  private final FreezeRules rules;
  private final Deque<Container> held = new ArrayDeque<>();

  ContainerLabels(WireOutput out, FreezeRules rules) {
    this.out = out;
    this.rules = rules;
  }

  /**
   * Starts a container that lies in this many multiparts. False if it is nested too deep to hold.
   */
  boolean hold(Entity entity, int depth) throws IOException {
    if (held.size() == MAX_HELD) {
      return false;
    }
    Spool content = new Spool(rules.spoolDir());
    held.push(new Container(entity, depth, out.oddities(), content, out.divert(content)));
    return true;
  }

  /** Writes out the containers that lie in more than this many multiparts. */
  void release(int depth) throws IOException {
    while (!held.isEmpty() && held.element().depth() > depth) {
      Container container = held.element();
      Header header = container.entity().labelledFor(out.oddities().since(container.before()));
      out.divert(container.parent());
      out.write(LongFields.fold(header, rules.onFlaw()).toBytes());
      out.newLine();
      container.content().writeTo(out);
      held.remove().content().close();
    }
  }

  @Override
  public void close() {
    held.forEach(container -> container.content().close());
  }
}
