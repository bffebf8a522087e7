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

/** The whole life of a JVM whose program does nothing, with or without the agent and its keys. */
public record StartUp(boolean withAgent) implements Measurement {

  /** The program. */
  public static final class Idle {
    private Idle() {}

    public static void main(String[] arguments) {}
  }

  @Override
  public Sampler start() throws IOException {
    List<String> command = new ArrayList<>(List.of(Jvm.tool("java")));
    if (withAgent) {
      command.add(agentOption());
    }
    Path classes = Fixtures.ROOT.resolve("checks/benchmarks/target/classes");
    command.addAll(List.of("-cp", classes.toString(), Idle.class.getName()));
    return () -> {
      long start = System.nanoTime();
      String output = Jvm.run(command);
      long elapsed = System.nanoTime() - start;
      if (output.contains(Fixtures.DOMAIN) != withAgent) {
        throw new IllegalStateException("the agent's start-up line is wrong: " + output);
      }
      return elapsed;
    };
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
