package io.github.dkim2j.agent.java8;

import java.util.logging.Level;

/** The levels of {@link JulLogger}, mapped as the JDK maps its own. */
@Backport(System.Logger.Level.class)
public enum JulLevel {
  ALL,
  TRACE,
  DEBUG,
  INFO,
  WARNING,
  ERROR,
  OFF;

  Level mapped() {
    return switch (this) {
      case ALL -> Level.ALL;
      case TRACE -> Level.FINER;
      case DEBUG -> Level.FINE;
      case INFO -> Level.INFO;
      case WARNING -> Level.WARNING;
      case ERROR -> Level.SEVERE;
      case OFF -> Level.OFF;
    };
  }
}
