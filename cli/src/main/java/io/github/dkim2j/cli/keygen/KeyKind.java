package io.github.dkim2j.cli.keygen;

import io.github.dkim2j.SigningKey;
import io.github.dkim2j.cli.terminal.Json;
import java.util.Iterator;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The kinds of key that can be made. */
enum KeyKind {
  ED25519(SigningKey.Algorithm.ED25519, "ed", "Ed25519"),
  RSA(SigningKey.Algorithm.RSA, "rsa", "RSA-2048"),
  MLDSA44(SigningKey.Algorithm.MLDSA44, "ml", "ML-DSA-44");

  private final SigningKey.Algorithm algorithm;
  private final String tag;
  private final String title;

  KeyKind(SigningKey.Algorithm algorithm, String tag, String title) {
    this.algorithm = algorithm;
    this.tag = tag;
    this.title = title;
  }

  static KeyKind of(SigningKey.Algorithm algorithm) {
    return Stream.of(values())
        .filter(kind -> kind.algorithm == algorithm)
        .findFirst()
        .orElseThrow();
  }

  SigningKey.Algorithm algorithm() {
    return algorithm;
  }

  /** Returns what marks this kind in a selector. */
  String tag() {
    return tag;
  }

  String title() {
    return title;
  }

  /** Ed25519 and RSA share the work if both are there. Classic DKIM has no ML-DSA. */
  SigningKey.Use useAmong(Set<KeyKind> all) {
    return switch (this) {
      case ED25519 -> all.contains(RSA) ? SigningKey.Use.DKIM2 : SigningKey.Use.BOTH;
      case RSA -> all.contains(ED25519) ? SigningKey.Use.DKIM1 : SigningKey.Use.BOTH;
      case MLDSA44 -> SigningKey.Use.DKIM2;
    };
  }

  /** The names on the command line. Hyphens and case do not count, so ML-DSA-44 works. */
  static final class Names implements Iterable<String>, ITypeConverter<KeyKind> {
    @Override
    public Iterator<String> iterator() {
      return Stream.of(values()).map(Json::word).iterator();
    }

    @Override
    public KeyKind convert(String text) {
      return Stream.of(values())
          .filter(kind -> kind.name().equalsIgnoreCase(text.replace("-", "")))
          .findFirst()
          .orElseThrow(
              () -> new TypeConversionException("expected one of " + String.join(", ", this)));
    }
  }
}
