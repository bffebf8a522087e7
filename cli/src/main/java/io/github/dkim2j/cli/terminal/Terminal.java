package io.github.dkim2j.cli.terminal;

import io.github.dkim2j.message.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The process's streams and environment. Every line goes out through here, and has its control
 * characters escaped, whoever wrote it.
 *
 * @param screen whether a person is looking at {@code out}, rather than a file or a pipe taking it
 */
public record Terminal(
    InputStream in,
    PrintStream out,
    PrintStream err,
    Map<String, String> environment,
    boolean screen) {
  public static Terminal system() {
    return new Terminal(System.in, System.out, System.err, System.getenv(), isScreen());
  }

  /** The JDK's console needs standard input to be a terminal too, so Linux is asked first. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isScreen() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/1"))
          .toString()
          .matches("/dev/(pts/|tty|console).*");
    } catch (IOException notLinux) {
      // JDK 22 to 24 have a console even for a pipe.
      int release = Runtime.version().feature();
      return (release < 22 || release > 24) && System.console() != null;
    }
  }

  /** Returns a word as it must be typed in a shell. */
  public static String shellWord(String text) {
    return text.matches("[\\w./:\\\\-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** Prints a line of the result. */
  public void print(String line) {
    out.println(Text.printable(line));
  }

  /** Prints a line that stays out of a pipe. */
  public void note(String line) {
    err.println(Text.printable(line));
  }

  public void warn(String line) {
    note("dkim2j: warning: " + line);
  }

  public void error(String line) {
    note("dkim2j: " + line);
  }

  /** Asks without echo. Empty if nobody is there to answer. */
  @SuppressWarnings("SystemConsoleNull") // Up to JDK 21 and from 25, it is null without a terminal.
  public Optional<String> askSecret(String prompt) {
    return Optional.ofNullable(System.console())
        .map(console -> console.readPassword("%s", Text.printable(prompt)))
        .map(String::new);
  }

  /** Prints rows with their columns lined up. */
  public void table(List<List<String>> rows) {
    List<List<String>> safe =
        rows.stream().map(row -> row.stream().map(Text::printable).toList()).toList();
    Map<Integer, Integer> widths = new HashMap<>();
    for (List<String> row : safe) {
      for (int column = 0; column < row.size(); column++) {
        widths.merge(column, row.get(column).length(), Math::max);
      }
    }
    for (List<String> row : safe) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        String cell = row.get(column);
        line.append(cell).append(" ".repeat(widths.getOrDefault(column, 0) - cell.length() + 2));
      }
      print(line.toString().stripTrailing());
    }
  }
}
