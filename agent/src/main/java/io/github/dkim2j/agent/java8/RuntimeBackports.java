package io.github.dkim2j.agent.java8;

import java.lang.ref.Reference;
import java.lang.reflect.AccessibleObject;
import org.jspecify.annotations.Nullable;

/** Classes, their loaders, and references. */
public final class RuntimeBackports {
  private RuntimeBackports() {}

  @Backport(System.class)
  public static JulLogger getLogger(String name) {
    return () -> name;
  }

  @Backport(Class.class)
  public static String getPackageName(Class<?> type) {
    if (type.isArray()) {
      return getPackageName(type.getComponentType());
    }
    return type.isPrimitive()
        ? "java.lang"
        : type.getName().substring(0, Math.max(0, type.getName().lastIndexOf('.')));
  }

  /** The last loader before the JVM's own is the platform's, or on Java 8 that of extensions. */
  @Backport(ClassLoader.class)
  public static ClassLoader getPlatformClassLoader() {
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    while (loader.getParent() != null) {
      loader = loader.getParent();
    }
    return loader;
  }

  @Backport(AccessibleObject.class)
  public static boolean trySetAccessible(AccessibleObject member) {
    try {
      member.setAccessible(true);
      return true;
    } catch (SecurityException e) {
      throw e;
    } catch (RuntimeException closedByItsModule) {
      return false;
    }
  }

  @Backport(Reference.class)
  @SuppressWarnings("ReferenceEquality")
  public static <T> boolean refersTo(Reference<T> reference, @Nullable T object) {
    return reference.get() == object;
  }
}
