package io.github.dkim2j.agent.java8;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The platform's logger. It is an interface because calls of the original are compiled for one. */
@Backport(System.Logger.class)
public interface JulLogger {
  String getName();

  default boolean isLoggable(JulLevel level) {
    return java.util.logging.Logger.getLogger(getName()).isLoggable(level.mapped());
  }

  /** Keeps no logger, since a server gives each of its applications a different one. */
  default void log(JulLevel level, Supplier<String> text, @Nullable Throwable thrown) {
    java.util.logging.Logger.getLogger(getName()).logp(level.mapped(), null, null, thrown, text);
  }

  default void log(JulLevel level, Supplier<String> text) {
    log(level, text, null);
  }

  default void log(JulLevel level, String text, @Nullable Throwable thrown) {
    log(level, () -> text, thrown);
  }

  default void log(JulLevel level, String text) {
    log(level, text, null);
  }
}
