package io.github.dkim2j.cli.options;

import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.message.Domain;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How messages are verified. */
public final class VerifierOptions {
  @Mixin DnsOptions dns = new DnsOptions();

  @Option(
      names = "--localpass",
      paramLabel = "DOMAIN",
      description =
          "Let this signer replace a body without a recipe: the result is then localpass. Repeatable.")
  List<Domain> trusted = new ArrayList<>();

  @Option(names = "--no-classic-dkim", description = "Leave classic DKIM signatures unchecked.")
  boolean noClassic;

  public Dkim2Verifier.Builder builder() {
    return Dkim2Verifier.builder()
        .classicDkim(!noClassic)
        .dns(dns.open())
        .trustNullRecipesFrom(trusted.stream().map(Domain::name).toArray(String[]::new));
  }
}
