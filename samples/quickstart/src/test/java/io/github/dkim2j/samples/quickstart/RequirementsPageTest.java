package io.github.dkim2j.samples.quickstart;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the map of requirements from naming code that has been renamed or removed. */
class RequirementsPageTest {
  /** A class, perhaps after the end of its package and before one of its members. */
  private static final Pattern NAME =
      Pattern.compile("`((?:[a-z][a-z0-9]*\\.)*[A-Z][a-z]\\w*)(?:\\.(\\w+))?`");

  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String module : List.of("engine", "transport", "receiver", "milter")) {
      try (Stream<Path> files = Files.walk(Outside.root().resolve(module).resolve("src"))) {
        files.forEach(sources::add);
      }
    }
    return sources;
  }

  @Test
  void everyClassAndTestThatItNamesExists() throws IOException {
    List<Path> sources = sources();
    String page = Files.readString(Outside.root().resolve("docs/development/requirements.md"));
    List<MatchResult> names = NAME.matcher(page).results().toList();
    assertThat(names).isNotEmpty();
    for (MatchResult name : names) {
      String ending = name.group(1).replace('.', '/') + ".java";
      List<Path> files = sources.stream().filter(file -> file.endsWith(ending)).toList();
      assertThat(files).as("the one class that %s means", name.group()).hasSize(1);
      if (name.group(2) != null) {
        String member = name.group(1).endsWith("Test") ? "void %s\\(" : " %s[(,]";
        assertThat(
                Pattern.compile(member.formatted(name.group(2)))
                    .matcher(Files.readString(files.get(0)))
                    .find())
            .as("%s exists", name.group())
            .isTrue();
      }
    }
  }
}
