package io.github.dkim2j.release;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.Dns;
import io.github.dkim2j.SigningKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Properties;
import java.util.stream.Stream;

/** What {@code keygen example.com} wrote. Every domain signs with these keys, at one instant. */
record KeyFolder(Path path) {
  static final Clock CLOCK = Clock.fixed(Instant.parse("2026-12-21T12:00:00Z"), ZoneOffset.UTC);

  Path settings() {
    return path.resolve("dkim2j.properties");
  }

  Path zone() {
    return path.resolve("dkim2j.zone");
  }

  /** Takes the start of a selector: {@code ed}, {@code rsa} or {@code ml}. */
  SigningKey key(String domain, String kind) {
    try (Stream<Path> files = Files.list(path)) {
      Path file = files.filter(f -> f.getFileName().toString().startsWith(kind)).findAny().get();
      String name = file.getFileName().toString();
      return SigningKey.load(domain, name.substring(0, name.indexOf('.')), file.toString(), null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each domain signs DKIM2 with one kind of key, and classic DKIM with RSA. */
  Dkim2Signer signer(String profile, String kind, String... domains) {
    Properties settings = new Properties();
    settings.setProperty("mail.dkim2.profile", profile);
    SigningKey[] keys =
        Stream.of(domains)
            .flatMap(
                domain ->
                    kind.equals("rsa")
                        ? Stream.of(key(domain, kind))
                        : Stream.of(
                            key(domain, kind).withUse(SigningKey.Use.DKIM2),
                            key(domain, "rsa").withUse(SigningKey.Use.DKIM1)))
            .toArray(SigningKey[]::new);
    return Dkim2Signer.builder().settings(settings).keys(keys).clock(CLOCK).build();
  }

  Dkim2Verifier verifier() throws IOException {
    Dns zone = Dns.zoneFile(zone());
    return Dkim2Verifier.builder()
        .dns(
            (name, timeout) ->
                zone.txt(name.replaceFirst("(?<=\\._domainkey\\.).*", "example.com"), timeout))
        .clock(CLOCK)
        .build();
  }
}
