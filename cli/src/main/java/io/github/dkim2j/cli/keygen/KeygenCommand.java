package io.github.dkim2j.cli.keygen;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.github.dkim2j.cli.files.NewFiles;
import io.github.dkim2j.cli.options.ConfigOption;
import io.github.dkim2j.cli.options.DnsOptions;
import io.github.dkim2j.cli.terminal.Exit;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.message.Domain;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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
          + ". Only their owner can read the keys and settings. Only --rotate and --switch change a file that exists.",
      ""
    })
public final class KeygenCommand implements Callable<Integer> {
  static final String ZONE_NAME = "dkim2j.zone";

  private final Terminal terminal;

  @Parameters(
      paramLabel = "DOMAIN",
      arity = "0..1",
      description =
          "The domain that your mail comes from. For --rotate and --switch, the default is every domain in the settings.")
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

  @Option(
      names = "--rotate",
      description =
          "Add a successor for each key in the settings, on standby, and print its record.")
  boolean rotate;

  @Option(
      names = "--switch",
      description = "Once DNS has the standby keys, sign with them and retire the old ones.")
  boolean switchOver;

  @Mixin ConfigOption config = new ConfigOption();
  @Mixin DnsOptions dns = new DnsOptions();

  public KeygenCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (rotate && switchOver) {
      throw Failure.usage("give --rotate first, and --switch once its records are published");
    }
    if (switchOver && (selector != null || !kinds.isEmpty())) {
      throw Failure.usage("--selector and --algorithm do not go with --switch");
    }
    if (!rotate && !switchOver) {
      return firstKeys();
    }
    Path usual = folder.resolve(ConfigOption.USUAL_NAME);
    Rotation rotation =
        new Rotation(
            (folder.toString().isEmpty() ? config.file() : config.given()).orElse(usual),
            Optional.ofNullable(domain));
    return rotate ? nextKeys(rotation) : KeySwitch.run(rotation, dns.open(), terminal);
  }

  private int nextKeys(Rotation rotation) {
    List<FreshKey> keys =
        NextKeys.add(
            rotation,
            kinds,
            kind -> selector(kind, kinds.isEmpty() ? rotation.keys(false).size() : kinds.size()));
    Optional<Path> zone = Optional.empty();
    try {
      zone = NextKeys.addToZone(rotation.path(), keys);
    } catch (IOException e) {
      terminal.warn("the records were not added to " + ZONE_NAME + ": " + Failure.explain(e));
    }
    new KeygenReport(terminal, keys, rotation.path()).ofNextKeys(zone);
    return Exit.OK;
  }

  private int firstKeys() {
    if (domain == null) {
      throw Failure.usage("name the DOMAIN that your mail comes from");
    }
    if (config.given().isPresent()) {
      throw Failure.usage("--config goes with --rotate or --switch. For new keys, give --dir");
    }
    Set<KeyKind> wanted =
        kinds.isEmpty() ? EnumSet.of(KeyKind.ED25519, KeyKind.RSA) : EnumSet.copyOf(kinds);
    List<FreshKey> keys = wanted.stream().map(kind -> generate(kind, wanted)).toList();
    write(keys);
    new KeygenReport(terminal, keys, folder.resolve(ConfigOption.USUAL_NAME)).ofFirstKeys();
    if (!wanted.contains(KeyKind.RSA)) {
      terminal.warn(
          "receivers that know only classic DKIM mostly need an RSA key, and this set has none");
    }
    return Exit.OK;
  }

  private FreshKey generate(KeyKind kind, Set<KeyKind> all) {
    return FreshKey.generate(
        kind, requireNonNull(domain), selector(kind, all.size()), kind.useAmong(all));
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
          lines(keys.stream().flatMap(FreshKey::settings)));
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
}
