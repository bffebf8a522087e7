package io.github.dkim2j.cli.check;

import io.github.dkim2j.cli.terminal.Exit;
import io.github.dkim2j.cli.terminal.Json;
import java.util.Comparator;
import java.util.List;

/** Something that is wrong with a key or its record, and what to do about it. */
record RecordFault(Problem problem, Level level, String text, String fix) {
  RecordFault(Problem problem, String text, String fix) {
    this(problem, problem.level, text, fix);
  }

  /** How bad a finding is, from least to most. */
  enum Level {
    OK,
    WARNING,
    /** DNS gave no answer. */
    UNKNOWN,
    ERROR;

    int exit() {
      return switch (this) {
        case OK, WARNING -> Exit.OK;
        case UNKNOWN -> Exit.TEMPORARY;
        case ERROR -> Exit.FAILED;
      };
    }
  }

  /** The names are part of the JSON output. */
  enum Problem {
    DNS_UNAVAILABLE(Level.UNKNOWN),
    ABSENT(Level.ERROR),
    DOUBLED_DOMAIN(Level.ERROR),
    SEVERAL_RECORDS(Level.ERROR),
    PASTED_QUOTES(Level.ERROR),
    WRONG_VERSION(Level.ERROR),
    MALFORMED(Level.ERROR),
    REVOKED(Level.ERROR),
    WRONG_KEY_TYPE(Level.ERROR),
    CUT_OFF(Level.ERROR),
    WRAPPED_KEY(Level.ERROR),
    OTHER_KEY(Level.ERROR),
    HASH_EXCLUDED(Level.ERROR),
    SERVICE_EXCLUDED(Level.ERROR),
    TESTING(Level.WARNING),
    NO_RSA_KEY(Level.WARNING),
    IRREGULAR_NAME(Level.WARNING),
    NOT_COMPARED(Level.WARNING),
    STRICT_POLICY(Level.WARNING),
    POLICY_UNAVAILABLE(Level.WARNING),
    READABLE_KEY(Level.WARNING),
    UNSIGNABLE(Level.ERROR),
    SIGNS_FOR_PARENT(Level.WARNING),
    NO_DMARC(Level.WARNING),
    NOT_ALIGNED(Level.ERROR),
    ALIGNMENT_VARIES(Level.WARNING);

    private final Level level;

    Problem(Level level) {
      this.level = level;
    }
  }

  /** Returns this finding where it matters more or less than usual. */
  RecordFault at(Level other) {
    return new RecordFault(problem, other, text, fix);
  }

  static Level worst(List<RecordFault> findings) {
    return findings.stream()
        .map(RecordFault::level)
        .max(Comparator.naturalOrder())
        .orElse(Level.OK);
  }

  Json toJson() {
    return new Json()
        .with("level", level())
        .with("problem", problem)
        .with("text", text)
        .with("fix", fix);
  }
}
