package io.github.dkim2j.chain;

import io.github.dkim2j.message.Domain;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The settings that shape a signature. Each profile reads those that it has a place for.
 *
 * @param envelopeHeaders {@code envelope-headers}: also write the readable envelope in {@code ietf}
 * @param feedback {@code feedback}
 * @param nonce {@code nonce}: the {@code n=} tag, printable ASCII without a semicolon
 * @param simpleBody {@code body-canonicalization=simple}, in {@code core} and {@code rcpt}
 * @param noModify whether to ask later hops to change nothing
 * @param nextDomain {@code next-domain}
 * @param signingAuthority {@code signing-authority}: let the next domain sign for us, {@code sa=1}
 */
public record SignatureOptions(
    boolean envelopeHeaders,
    boolean feedback,
    Optional<String> nonce,
    boolean simpleBody,
    boolean noModify,
    Optional<Domain> nextDomain,
    boolean signingAuthority) {

  public static final Pattern NONCE = Pattern.compile("[!-:<-~]{0,64}");

  public static final SignatureOptions DEFAULTS =
      new SignatureOptions(true, false, Optional.empty(), false, false, Optional.empty(), false);
}
