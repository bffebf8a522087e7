package io.github.dkim2j.cdi.extension;

import io.github.dkim2j.cdi.Dkim2;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** One bean that the extension adds: a type, in one configuration. */
record MailBean(Class<?> type, String name, Set<Annotation> qualifiers) {
  /**
   * Returns the bean with the qualifiers that the application has left free, if there is one. An
   * unqualified Session is always the application's or the container's.
   */
  static Optional<MailBean> of(Class<?> type, String name, Predicate<Annotation> taken) {
    Set<Annotation> qualifiers = new HashSet<>(Set.of(Dkim2.Literal.of(name)));
    if (name.isEmpty() && type.getName().startsWith("io.github.dkim2j.")) {
      qualifiers.add(Default.Literal.INSTANCE);
    }
    qualifiers.removeIf(taken);
    if (qualifiers.isEmpty()) {
      return Optional.empty();
    }
    qualifiers.add(Any.Literal.INSTANCE);
    return Optional.of(new MailBean(type, name, Set.copyOf(qualifiers)));
  }

  /** {@code @Any} asks for the named configurations, since the default one may not be set up. */
  boolean satisfies(Type wanted, Set<Annotation> asked) {
    return type.equals(wanted)
        && (asked.equals(Set.of(Any.Literal.INSTANCE))
            ? !name.isEmpty()
            : qualifiers.containsAll(asked));
  }
}
