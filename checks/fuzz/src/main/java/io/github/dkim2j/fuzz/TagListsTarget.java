package io.github.dkim2j.fuzz;

import static io.github.dkim2j.fuzz.Invariants.require;
import static io.github.dkim2j.fuzz.Invariants.requireEqual;

import io.github.dkim2j.Envelope;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.SyntaxException;
import io.github.dkim2j.message.TagList;
import io.github.dkim2j.message.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads each field of an input as a tag list, and verifies the input as a message. */
public final class TagListsTarget {
  private static final Pattern TAG =
      Pattern.compile("[ \t\r\n]*+([A-Za-z]\\w*+)[ \t\r\n]*+=([ -~\t\r\n]*+)");

  private TagListsTarget() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    String message = Mail.octets(data);
    long blanks = BlankSignatures.accepted();
    boolean passed = Mail.passed(Mail.verify(Mail.VERIFIER, message, Mail.ENVELOPE));
    InputStream in = Mail.stream(message);
    Header header;
    try {
      header = HeaderReader.read(in, HeaderReader.DEFAULT_LIMIT);
    } catch (SyntaxException e) {
      require(!passed, "a malformed header never passes");
      return;
    }
    for (Field field : header.fields()) {
      requireEqual(byGrammar(field.value()), parsed(field.value()), "tags follow RFC 6376");
    }
    if (passed && BlankSignatures.accepted() == blanks) {
      requireUnchanged(header, Mail.octets(in.readAllBytes()));
      require(
          !Mail.passed(
              Mail.verify(Mail.VERIFIER, message, Envelope.of("ann@a.test", "eve@b.test"))),
          "a replay never passes");
    }
  }

  private static void requireUnchanged(Header header, String body) {
    requireEqual(Text.squeeze(Mail.BODY), Text.squeeze(body), "a changed body never passes");
    requireEqual(
        List.of("from:Ann <ann@a.test>", "to:bob@b.test", "subject:Hello"),
        Stream.of("From", "To", "Subject")
            .flatMap(name -> header.all(name).stream())
            .map(Field::relaxed)
            .toList(),
        "a changed From, To or Subject never passes");
  }

  private static Optional<Map<String, String>> parsed(String text) {
    try {
      TagList list = TagList.parse(text);
      return Optional.of(
          list.names().stream()
              .collect(Collectors.toMap(name -> name, name -> list.get(name).orElseThrow())));
    } catch (SyntaxException e) {
      return Optional.empty();
    }
  }

  /** A second reading of the grammar, which shares no code with the parser's loop. */
  static Optional<Map<String, String>> byGrammar(String text) {
    String[] specs = text.split(";", -1);
    int count = Text.trim(specs[specs.length - 1]).isEmpty() ? specs.length - 1 : specs.length;
    Map<String, String> tags = new TreeMap<>();
    for (int i = 0; i < count; i++) {
      Matcher tag = TAG.matcher(specs[i]);
      if (!tag.matches() || tags.put(tag.group(1), Text.trim(tag.group(2))) != null) {
        return Optional.empty();
      }
    }
    return Optional.of(tags);
  }
}
