package io.github.dkim2j.agent.link;

import io.github.dkim2j.agent.Agent;
import io.github.dkim2j.message.Text;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Warns of each {@code SMTPTransport} that the agent does not understand, and so leaves alone. */
public final class UnsignedLibraries {
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private UnsignedLibraries() {}

  /** Warns once for each name, however many applications load the class. */
  public static void warn(String className, Throwable cause) {
    if (WARNED.add(className)) {
      Agent.say(
          "WARNING: mail through "
              + Text.printable(className)
              + " is sent unsigned, since it is not a JavaMail or Angus Mail that the agent knows: "
              + Text.printable(cause.toString()));
    }
  }
}
