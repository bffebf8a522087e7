package io.github.dkim2j.agent.startup;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.agent.Agent;
import io.github.dkim2j.agent.link.AgentSettings;
import io.github.dkim2j.agent.link.Dispatcher;
import io.github.dkim2j.agent.weave.MailClassWatcher;
import io.github.dkim2j.settings.KeyAdvice;
import io.github.dkim2j.settings.SettingsFile;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.reflect.InvocationHandler;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Properties;

/** Checks the settings and keys, and starts to watch for mail classes. */
public final class Startup {
  private static final String CONFIG = "config=";

  private Startup() {}

  /** Called by {@link Agent}. Returns the handler of every send, or ends the JVM. */
  public static InvocationHandler run(String options, Instrumentation instrumentation)
      throws UnmodifiableClassException {
    AgentSettings settings;
    try {
      settings = new AgentSettings(file(options));
    } catch (Dkim2Exception e) {
      Agent.stop(String.valueOf(e.getMessage()));
      throw e;
    }
    Agent.say(settings.summary());
    // A logger that is used before main would fix the application's log manager.
    settings.review(new KeyAdvice(warning -> Agent.say("WARNING: " + warning)));
    MailClassWatcher.install(instrumentation);
    return new Dispatcher(instrumentation, settings);
  }

  /** Without options, system properties and the environment hold all the settings. */
  private static Properties file(String options) {
    if (options.isEmpty()) {
      return new Properties();
    }
    if (!options.startsWith(CONFIG) || options.equals(CONFIG)) {
      // The text is not repeated, since it may be a setting with a password.
      throw new Dkim2Exception(
          "its options are wrong: write -javaagent:dkim2j-agent.jar=config=FILE");
    }
    try {
      return SettingsFile.load(Path.of(options.substring(CONFIG.length())));
    } catch (InvalidPathException e) {
      throw new Dkim2Exception("config= is not followed by a valid path: " + e.getReason(), e);
    }
  }
}
