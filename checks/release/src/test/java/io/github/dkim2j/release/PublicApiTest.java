package io.github.dkim2j.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

public class PublicApiTest {
  @ParameterizedTest
  @MethodSource("io.github.dkim2j.release.Release#all")
  void nothingOfAReleaseIsBroken(Release release) throws Exception {
    List<String> released = Files.readAllLines(release.api());
    assertThat(released).contains("Dkim2Signer: class");
    assertThat(ApiListing.breaks(released, ApiListing.ofLibraries())).isEmpty();
  }

  @Test
  void theCheckedInListingIsCurrent() throws Exception {
    Path listing = Release.FOLDER.resolve("api.txt");
    assertThat(ApiListing.ofLibraries())
        .as("if the change is meant, run checks/release/record api")
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(listing));
  }

  @ParameterizedTest
  @CsvSource({
    "Renamed, - Lookup: txt(String) -> java.util.List<String>",
    "Retyped, - Lookup: txt(String) -> java.util.List<String>",
    "Throwing, - Lookup: txt(String) -> java.util.List<String>",
    "Demanding, + Lookup: needs flush()",
    "Closed, - Lookup: open to subtypes"
  })
  void aBreakIsFound(String version, String line) throws Exception {
    assertThat(ApiListing.breaks(lookup("Original"), lookup(version))).contains(line);
  }

  @Test
  void anAdditionIsNoBreak() throws Exception {
    assertThat(lookup("Extended")).hasSizeGreaterThan(lookup("Original").size());
    assertThat(ApiListing.breaks(lookup("Original"), lookup("Extended"))).isEmpty();
  }

  /** Lists one of the types below as if each were a version of a type named Lookup. */
  private static List<String> lookup(String version) throws ReflectiveOperationException {
    return ApiListing.of(Class.forName(PublicApiTest.class.getName() + "$" + version)).stream()
        .map(line -> line.replaceFirst("[^:]*", "Lookup"))
        .toList();
  }

  public interface Original {
    List<String> txt(String name);
  }

  public interface Renamed {
    List<String> text(String name);
  }

  public interface Retyped {
    List<byte[]> txt(String name);
  }

  public interface Throwing {
    List<String> txt(String name) throws IOException;
  }

  public interface Demanding {
    List<String> txt(String name);

    void flush();
  }

  public sealed interface Closed {
    List<String> txt(String name);

    non-sealed interface Only extends Closed {}
  }

  public interface Extended {
    List<String> txt(String name);

    default void flush() {}
  }
}
