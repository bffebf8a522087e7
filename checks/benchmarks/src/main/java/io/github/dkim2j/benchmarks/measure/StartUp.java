package io.github.dkim2j.benchmarks.measure;

import io.github.dkim2j.benchmarks.workload.Fixtures;
import io.github.dkim2j.benchmarks.workload.Signatures;
import io.github.dkim2j.testkit.Jvm;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** The whole life of a JVM whose program does nothing, with or without the agent and its keys. */
public enum StartUp implements Measurement {
  PLAIN,
  /** What the JVM charges for any agent. */
  WITH_EMPTY_AGENT,
  WITH_DKIM2J;

  /** The program, and the empty agent. */
  public static final class Idle {
    private Idle() {}

    public static void premain(String options) {}

    public static void main(String[] arguments) {}
  }

  @Override
  public Sampler start() throws IOException {
    List<String> command = new ArrayList<>(List.of(Jvm.tool("java")));
    if (this != PLAIN) {
      command.add(this == WITH_DKIM2J ? agentOption() : emptyAgentOption());
    }
    Path classes = Fixtures.ROOT.resolve("checks/benchmarks/target/classes");
    command.addAll(List.of("-cp", classes.toString(), Idle.class.getName()));
    return () -> {
      long start = System.nanoTime();
      String output = Jvm.run(command);
      long elapsed = System.nanoTime() - start;
      if (output.contains(Fixtures.DOMAIN) != (this == WITH_DKIM2J)) {
        throw new IllegalStateException("the agent's start-up line is wrong: " + output);
      }
      return elapsed;
    };
  }

  private static String emptyAgentOption() throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", Idle.class.getName());
    Path jar = Fixtures.FOLDER.resolve("empty-agent.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return "-javaagent:" + jar;
  }

  private static String agentOption() throws IOException {
    Path config = Fixtures.FOLDER.resolve("agent.properties");
    try (Writer out = Files.newBufferedWriter(config)) {
      Signatures.ADVISED.settings().store(out, null);
    }
    Path jar = Fixtures.ROOT.resolve("agent/target/dkim2j-agent.jar");
    return "-javaagent:" + jar + "=config=" + config;
  }
}
