package io.github.dkim2j.agent.link;

import io.github.dkim2j.agent.Agent;
import io.github.dkim2j.counts.Count;
import io.github.dkim2j.message.Text;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes every instrumented {@code sendMessage} to the adapter of its mail library. */
public final class Dispatcher implements InvocationHandler {
  private static final String ADAPTER = "io.github.dkim2j.agent.adapter.AgentSender";

  private final Instrumentation instrumentation;
  private final AgentSettings settings;

  /** The library's own class holds its adapter, so the two are unloaded together. */
  private final ClassValue<SendInterceptor> interceptors =
      new ClassValue<>() {
        @Override
        protected SendInterceptor computeValue(Class<?> transport) {
          return link(transport);
        }
      };

  public Dispatcher(Instrumentation instrumentation, AgentSettings settings) {
    this.instrumentation = instrumentation;
    this.settings = settings;
  }

  /**
   * Does what {@link SendInterceptor#send} does.
   *
   * @param arguments the name of the instrumented class, the message and the addresses
   */
  @Override
  public @Nullable Object invoke(Object transport, @Nullable Method unused, Object[] arguments)
      throws Exception {
    Class<?> instrumented = transport.getClass();
    while (!instrumented.getName().equals(arguments[0])) {
      instrumented = instrumented.getSuperclass();
    }
    return interceptors.get(instrumented).send(transport, arguments[1], arguments[2], settings);
  }

  private SendInterceptor link(Class<?> transport) {
    try {
      AdapterLoader loader = new AdapterLoader(transport);
      open(transport, loader);
      open(transport.getSuperclass(), loader);
      return loader
          .loadClass(ADAPTER)
          .asSubclass(SendInterceptor.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      String reason =
          transport.getName()
              + " is not a version that can be made to sign, so no mail is sent through it: "
              + Text.printable(String.valueOf(e.getCause() == null ? e : e.getCause()));
      Agent.say("ERROR: " + reason);
      return (instance, message, addresses, unused) -> {
        Count.FAILED.increment();
        throw refusal(transport, "dkim2j agent: " + reason);
      };
    }
  }

  private void open(Class<?> type, ClassLoader adapter) {
    Map<String, Set<Module>> opened =
        Map.of(type.getPackageName(), Set.of(adapter.getUnnamedModule()));
    instrumentation.redefineModule(type.getModule(), Set.of(), opened, opened, Set.of(), Map.of());
  }

  /** Makes the library's own MessagingException, which is what the application catches. */
  private static Exception refusal(Class<?> transport, String text) {
    try {
      String name = MailNames.of(transport).api() + ".MessagingException";
      return Class.forName(name, true, transport.getClassLoader())
          .asSubclass(Exception.class)
          .getConstructor(String.class)
          .newInstance(text);
    } catch (ReflectiveOperationException e) {
      return new IllegalStateException(text, e);
    }
  }
}
