package io.github.dkim2j.agent.link;

import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;

/** Opens a library's package on the module path. It reflects, since Java 8 has no modules. */
final class ModuleOpener {
  private ModuleOpener() {}

  static void open(Instrumentation instrumentation, Class<?> type, ClassLoader to)
      throws ReflectiveOperationException {
    Method getModule;
    try {
      getModule = Class.class.getMethod("getModule");
    } catch (NoSuchMethodException java8) {
      return;
    }
    Object reader = ClassLoader.class.getMethod("getUnnamedModule").invoke(to);
    Map<String, Set<Object>> opened = Map.of(type.getPackageName(), Set.of(reader));
    Instrumentation.class
        .getMethod(
            "redefineModule",
            getModule.getReturnType(),
            Set.class,
            Map.class,
            Map.class,
            Set.class,
            Map.class)
        .invoke(
            instrumentation, getModule.invoke(type), Set.of(), opened, opened, Set.of(), Map.of());
  }
}
