package io.github.dkim2j.bounce;

import io.github.dkim2j.Envelope;
import io.github.dkim2j.Verification;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.verify.Profiles;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The one hop that a bounce's report can count for: the last that changed the bounce, or else the
 * first. The hops before it signed something else, and those after it only carried it.
 *
 * @param chain the bounce's verdict, which is a pass
 */
record Reporter(Verification chain, Verification.Hop hop) {
  /** Each hop may add its own, and they say nothing that its signature does not. */
  private static final Set<String> ENVELOPE_FIELDS = Set.of("dkim2-sig-mf", "dkim2-sig-rt");

  static Reporter of(Verification chain) {
    return new Reporter(
        chain,
        chain.hops().stream()
            .filter(
                hop ->
                    hop.number() == 1
                        || hop.changedBody()
                        || !ENVELOPE_FIELDS.containsAll(hop.changedHeaders()))
            .reduce((earlier, later) -> later)
            .orElseThrow());
  }

  Domain domain() {
    return Domain.of(hop.domain());
  }

  /**
   * Tells whether the report is this hop's own. A forwarder that tags a Subject or adds a footer
   * does so to whatever a stranger sends through it, so a later hop must also put its name in From.
   */
  boolean isAuthor() {
    return hop.number() == 1 || (hop.changedBody() && hop.changedHeaders().contains("from"));
  }

  /** Returns the envelope that it signed, if that has a null sender. */
  Optional<Envelope> bounceEnvelope() {
    return hop.envelope().filter(signed -> signed.mailFrom().isEmpty());
  }

  /**
   * Tells whether the one Content-Type is signed. Where {@code h=} chooses the fields, another can
   * be added unnoticed, whose boundary finds a forged report inside the returned message.
   */
  boolean signedContentType(Header header) {
    List<String> present = contentTypes(header);
    try {
      Header signed =
          chain
              .profile()
              .flatMap(Profiles::named)
              .orElseThrow()
              .relaying()
              .unwind(header, hop.number())
              .header();
      return present.size() <= 1 && present.equals(contentTypes(signed));
    } catch (Rejection e) {
      return false;
    }
  }

  private static List<String> contentTypes(Header header) {
    return header.all("Content-Type").stream().map(Field::relaxed).toList();
  }
}
