package io.github.dkim2j.transport.behaviour;

import io.github.dkim2j.testkit.TestServer;
import java.util.concurrent.atomic.AtomicInteger;

/** Gives a reply of its own once a connection has carried so many commands of a kind. */
final class ConnectionCap implements TestServer.Script {
  private final AtomicInteger seen = new AtomicInteger();
  private final String prefix;
  private final int most;
  private final String reply;

  ConnectionCap(String prefix, int most, String reply) {
    this.prefix = prefix;
    this.most = most;
    this.reply = reply;
  }

  @Override
  public String replyTo(String command) {
    if (command.startsWith("EHLO")) {
      seen.set(0);
    }
    return command.startsWith(prefix) && seen.incrementAndGet() > most ? reply : null;
  }
}
