package io.github.dkim2j.cli.check;

import io.github.dkim2j.cli.check.RecordFault.Level;
import io.github.dkim2j.cli.terminal.Terminal;
import java.util.List;

/** Prints findings in two columns: how bad, and what. */
final class CheckLines {
  private static final String INDENT = " ".repeat(9);

  private CheckLines() {}

  static void print(Terminal terminal, Level level, String subject, List<RecordFault> findings) {
    line(terminal, level == Level.OK ? "ok" : level.name(), subject);
    for (RecordFault finding : findings) {
      detail(terminal, finding.text());
      detail(terminal, "Fix: " + finding.fix());
    }
  }

  static void line(Terminal terminal, String label, String text) {
    terminal.print((label + INDENT).substring(0, INDENT.length()) + text);
  }

  static void detail(Terminal terminal, String text) {
    terminal.print(INDENT + text);
  }
}
