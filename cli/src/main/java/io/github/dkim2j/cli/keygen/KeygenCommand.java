package io.github.dkim2j.cli.keygen;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.cli.files.NewFiles;
import io.github.dkim2j.cli.options.ConfigOption;
import io.github.dkim2j.cli.terminal.Exit;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.message.Domain;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Makes keys, and the files that put them to use. */
@Command(
    name = "keygen",
    header = "Make keys, with their DNS records and settings.",
    description = {
      "Writes the keys, "
          + ConfigOption.USUAL_NAME
          + " and "
          + KeygenCommand.ZONE_NAME
          + ". Only their owner can read the keys and settings. No file is ever overwritten.",
      ""
    })
public final class KeygenCommand implements Callable<Integer> {
  static final String ZONE_NAME = "dkim2j.zone";

  private final Terminal terminal;

  @Parameters(paramLabel = "DOMAIN", description = "The domain that your mail comes from.")
  @Nullable Domain domain;

  @Option(
      names = "--algorithm",
      split = ",",
      paramLabel = "NAME",
      hideParamSyntax = true,
      completionCandidates = KeyKind.Names.class,
      converter = KeyKind.Names.class,
      description =
          "One or more of ${COMPLETION-CANDIDATES}, with commas between. Default: ed25519 for DKIM2, and rsa for classic DKIM.")
  Set<KeyKind> kinds = EnumSet.noneOf(KeyKind.class);

  @Option(
      names = "--selector",
      paramLabel = "NAME",
      description =
          "The key's name in DNS. Several keys get NAME-ed, NAME-rsa and NAME-ml. Default: the kind and the month, such as ed202612.")
  @Nullable Domain selector;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where to write. Default: the current folder.")
  Path folder = Path.of("");

  public KeygenCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Set<KeyKind> wanted =
        kinds.isEmpty() ? EnumSet.of(KeyKind.ED25519, KeyKind.RSA) : EnumSet.copyOf(kinds);
    List<FreshKey> keys = wanted.stream().map(kind -> generate(kind, wanted)).toList();
    write(keys);
    report(keys);
    if (!wanted.contains(KeyKind.RSA)) {
      terminal.warn(
          "receivers that know only classic DKIM mostly need an RSA key, and this set has none");
    }
    return Exit.OK;
  }

  private FreshKey generate(KeyKind kind, Set<KeyKind> all) {
    try {
      return FreshKey.generate(
          kind, requireNonNull(domain), selector(kind, all.size()), kind.useAmong(all));
    } catch (Dkim2Exception e) {
      throw Failure.usage(Failure.explain(e));
    }
  }

  /** A dated selector lets the next key be published beside this one. */
  private String selector(KeyKind kind, int count) {
    if (selector == null) {
      return kind.tag()
          + DateTimeFormatter.ofPattern("uuuuMM", Locale.ROOT)
              .format(ZonedDateTime.now(ZoneOffset.UTC));
    }
    if (("." + selector + ".").contains("._domainkey.")) {
      throw Failure.usage("--selector is only what comes before ._domainkey in the record's name");
    }
    return count == 1 ? selector.name() : selector + "-" + kind.tag();
  }

  private void write(List<FreshKey> keys) {
    try (NewFiles files = new NewFiles()) {
      for (FreshKey key : keys) {
        files.add(folder.resolve(key.fileName()), NewFiles.Readers.OWNER, key::writePem);
      }
      // Passwords tend to join the settings later.
      files.add(
          folder.resolve(ConfigOption.USUAL_NAME),
          NewFiles.Readers.OWNER,
          lines(keys.stream().flatMap(key -> key.settings(Path.of("")))));
      files.add(
          folder.resolve(ZONE_NAME),
          NewFiles.Readers.USUAL,
          lines(keys.stream().map(key -> key.publication().zoneLine())));
      files.commit();
    } catch (IOException e) {
      throw NewFiles.failure(folder.toAbsolutePath(), e, "--dir");
    }
  }

  private static NewFiles.FileContent lines(Stream<String> lines) {
    String text = lines.collect(Collectors.joining("\n", "", "\n"));
    return out -> out.write(text.getBytes(US_ASCII));
  }

  private void report(List<FreshKey> keys) {
    Path settings = folder.resolve(ConfigOption.USUAL_NAME);
    List<List<String>> files = new ArrayList<>();
    keys.forEach(
        key -> files.add(List.of("", folder.resolve(key.fileName()).toString(), key.purpose())));
    files.add(List.of("", settings.toString(), "the settings"));
    files.add(List.of("", folder.resolve(ZONE_NAME).toString(), "the DNS records, as a zone file"));
    terminal.print("Wrote:");
    terminal.table(files);
    heading(
        "1. Publish in DNS. If your provider adds \"." + domain + "\" to a name, leave that off.");
    for (FreshKey key : keys) {
      terminal.print("");
      terminal.print("Name:  " + key.publication().name());
      terminal.print("Type:  TXT");
      terminal.print("Value: " + key.publication().text());
    }
    heading("2. Give your application these settings.");
    terminal.print("");
    keys.stream()
        .flatMap(key -> key.settings(folder.toAbsolutePath().normalize()))
        .forEach(terminal::print);
    heading(
        "3. Once the records are published, run: dkim2j check"
            + (folder.toString().isEmpty() ? "" : " --config " + shellWord(settings.toString())));
  }

  private static String shellWord(String text) {
    return text.matches("[\\w./:\\\\-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  private void heading(String text) {
    terminal.print("");
    terminal.print(text);
  }
}
