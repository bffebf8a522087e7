package io.github.dkim2j.agent.applications;

/** An agent that makes the JVM give its version as Java 7 does. */
public final class Java7Pretence {
  private Java7Pretence() {}

  public static void premain(String options) {
    System.setProperty("java.specification.version", "1.7");
  }
}
