package io.github.dkim2j.transport.route;

import io.github.dkim2j.settings.SettingsReader;
import java.util.Properties;

/** Whether a Session signs what it sends under the names {@code smtp} and {@code smtps}. */
public final class SigningChoice {
  private SigningChoice() {}

  /** The agent signs by those names with its own file, which may hold what the Session lacks. */
  public static boolean signs(Properties properties) {
    return (isNamed(properties) || SettingsReader.isSwitchedOn(properties))
        && !RunningAgent.PRESENT;
  }

  /** Tells whether the properties ask for one of our protocols or classes by name. */
  public static boolean isNamed(Properties properties) {
    for (SmtpProtocol protocol : SmtpProtocol.values()) {
      String type = properties.getProperty(protocol.classProperty(), "").strip();
      if (protocol.signingName().equals(properties.getProperty(Routing.PROTOCOL, "").strip())
          || protocol.signingName().equals(properties.getProperty(Routing.STATIC_SEND, "").strip())
          || type.endsWith(".Dkim2Transport")
          || type.endsWith(".Dkim2SslTransport")) {
        return true;
      }
    }
    return false;
  }

  private static final class RunningAgent {
    static final boolean PRESENT = find();

    private static boolean find() {
      // In pieces, or relocation into a shaded jar would rename it.
      String name = String.join(".", "io", "github", "dkim2j", "agent", "Agent");
      try {
        return Class.forName(name, true, ClassLoader.getSystemClassLoader())
                .getMethod("sends")
                .invoke(null)
            != null;
      } catch (ReflectiveOperationException absentOrNotStarted) {
        return false;
      }
    }
  }
}
