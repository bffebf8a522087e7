package io.github.dkim2j.benchmarks.measure;

import io.github.dkim2j.benchmarks.workload.Fixtures;
import io.github.dkim2j.testkit.Jvm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs the programs that time themselves. */
final class Programs {
  static final String ROOT_OPTION = "-D" + Fixtures.ROOT_PROPERTY + "=" + Fixtures.ROOT;

  private Programs() {}

  /** Runs a new JVM, and returns what it printed. */
  static String java(List<String> options, Class<?> main, String... arguments) throws IOException {
    return Jvm.run(command(options, Corretto.ABSENT, main, arguments));
  }

  static List<String> command(
      List<String> options, Corretto corretto, Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>(List.of(Jvm.tool("java"), ROOT_OPTION));
    command.addAll(options);
    command.addAll(List.of("-cp", corretto.classPath(), main.getName()));
    command.addAll(List.of(arguments));
    return command;
  }

  /** Reads the time from a line such as {@code sign 1234 ns/op}. */
  static double nanoseconds(String operation, String output) {
    Matcher line = Pattern.compile("(?m)^" + operation + " (\\d+) ns/op").matcher(output);
    if (!line.find()) {
      throw new IllegalStateException("no time for " + operation + " in: " + output);
    }
    return Double.parseDouble(line.group(1));
  }
}
