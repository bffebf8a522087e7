package io.github.dkim2j.samples.quickstart;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Outside;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Each Java block in the README and the docs is a piece of a test or a sample, and so is run. */
class SnippetsTest {
  private static final Pattern IN_SOURCE =
      Pattern.compile("// snippet: (\\S+)\\n(.*?)\\n+ *// end snippet", Pattern.DOTALL);
  private static final Pattern IN_PAGE =
      Pattern.compile("(?:<!-- snippet: (\\S+) -->\\s+)?```java\\n(.*?)\\n```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:|#)([^)#]+)[^)]*\\)");

  private static List<Path> files(String ending) throws IOException {
    List<Path> found = new ArrayList<>();
    collect(Outside.root().toFile(), ending, found);
    return found;
  }

  private static void collect(File folder, String ending, List<Path> found) {
    for (File file : folder.listFiles(child -> !child.getName().matches("target|\\..*"))) {
      if (file.isDirectory()) {
        collect(file, ending, found);
      } else if (file.getName().endsWith(ending)) {
        found.add(file.toPath());
      }
    }
  }

  @Test
  void everyJavaBlockMatchesItsSource() throws IOException {
    Map<String, String> sources = new HashMap<>();
    for (Path file : files(".java")) {
      IN_SOURCE
          .matcher(Files.readString(file))
          .results()
          .forEach(match -> sources.put(match.group(1), match.group(2).stripIndent()));
    }
    assertThat(sources).containsKey("quickstart");
    for (Path page : files(".md")) {
      IN_PAGE
          .matcher(Files.readString(page))
          .results()
          .forEach(
              match ->
                  assertThat(match.group(2).stripIndent())
                      .as("snippet %s in %s", match.group(1), page)
                      .isEqualTo(sources.get(match.group(1))));
    }
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    for (Path page : files(".md")) {
      LINK.matcher(Files.readString(page))
          .results()
          .forEach(
              match ->
                  assertThat(page.resolveSibling(match.group(1)))
                      .as("a link in %s", page)
                      .exists());
    }
  }
}
