package io.github.dkim2j.cli.keygen;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.keys.NewKey;
import io.github.dkim2j.keys.Publication;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.settings.SettingNames;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A key that was just made. Not a record, whose {@code toString} would show it. */
final class FreshKey {
  private final KeyKind kind;
  private final SigningKey key;
  private final String pem;

  private FreshKey(KeyKind kind, SigningKey key, String pem) {
    this.kind = kind;
    this.key = key;
    this.pem = pem;
  }

  /** Makes a key, and reads it back as a sender will. */
  static FreshKey generate(KeyKind kind, Domain domain, String selector, SigningKey.Use use) {
    String pem = NewKey.pem(kind.algorithm());
    try {
      return new FreshKey(
          kind, SigningKey.load(domain.name(), selector, pem, null).withUse(use), pem);
    } catch (Dkim2Exception e) {
      throw Failure.usage(Failure.explain(e));
    }
  }

  String fileName() {
    return fileName(key.selector(), key.domain());
  }

  static String fileName(String selector, String domain) {
    return selector + "." + domain + ".pem";
  }

  void writePem(OutputStream out) throws IOException {
    out.write(pem.getBytes(US_ASCII));
  }

  Publication publication() {
    return Publication.of(key).orElseThrow();
  }

  String purpose() {
    return "the private "
        + kind.title()
        + " key, for "
        + switch (key.use()) {
          case DKIM1 -> "classic DKIM";
          case DKIM2 -> "DKIM2";
          case BOTH -> "DKIM2 and classic DKIM";
        };
  }

  Stream<String> settings() {
    return settings(prefix(key.domain(), kind.tag()));
  }

  /** {@code standby} comes first, so that no file which is cut short has the key without it. */
  Stream<String> standbySettings() {
    String prefix = prefix(key.domain(), key.selector());
    return Stream.concat(Stream.of(prefix + "standby=true"), settings(prefix));
  }

  /** The names hold the domain, so that the settings of several domains can share a file. */
  static String prefix(String domain, String name) {
    return SettingNames.PREFIX + "keys." + (domain + "_" + name).replace('.', '_') + ".";
  }

  private Stream<String> settings(String prefix) {
    return Stream.of(
        prefix + "domain=" + key.domain(),
        prefix + "selector=" + key.selector(),
        prefix + "key=" + fileName(),
        prefix + "use=" + Json.word(key.use()));
  }

  /** Writes a value in ASCII, which means the same to every reader of a properties file. */
  static String escape(String value) {
    return value
        .replace("\\", "\\\\")
        .chars()
        .mapToObj(
            c ->
                c >= ' ' && c <= '~'
                    ? Character.toString(c)
                    : "\\u" + HexFormat.of().toHexDigits((char) c))
        .collect(Collectors.joining());
  }
}
