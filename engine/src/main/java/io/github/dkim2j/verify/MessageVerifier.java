package io.github.dkim2j.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Envelope;
import io.github.dkim2j.chain.Chain;
import io.github.dkim2j.chain.Inspection;
import io.github.dkim2j.chain.MessageInput;
import io.github.dkim2j.chain.Profile;
import io.github.dkim2j.chain.PublicKeyCache;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.chain.Verdict;
import io.github.dkim2j.chain.Verdicts;
import io.github.dkim2j.chain.VerifyingSite;
import io.github.dkim2j.message.Digests;
import io.github.dkim2j.message.Header;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Reads a message's header, finds its profile, and runs that profile's checks. */
public final class MessageVerifier {

  private final VerifyingSite site;
  private final PublicKeyCache keys = new PublicKeyCache();

  public MessageVerifier(VerifyingSite site) {

    this.site = site;
  }

  public ChainVerdict verify(InputStream message, Optional<Envelope> envelope) throws IOException {
    MessageInput input = new MessageInput(message);
    Optional<String> name = Optional.empty();
    try {
      Header header = input.readHeader(site.limits());
      for (Profile profile : Profiles.all()) {
        name = Optional.of(profile.name());
        Optional<Chain> chain = profile.read(header, site.limits());
        if (chain.isPresent()) {
          return check(name, chain.get(), new Inspection(site, keys, input, envelope));
        }
      }
      return ChainVerdict.unread(Verdicts.unsigned(), Optional.empty());
    } catch (Rejection e) {
      return ChainVerdict.unread(e.verdict(), name);
    }
  }

  private static ChainVerdict check(Optional<String> profile, Chain chain, Inspection inspection)
      throws IOException {
    Verdict verdict = judge(chain, inspection);
    byte[] fingerprint = Digests.sha256().digest(chain.origin().getBytes(ISO_8859_1));
    return new ChainVerdict(
        verdict,
        withoutRecipients(verdict.text(), inspection.envelope()),
        profile,
        chain.links(),
        inspection.verifiedHops(),
        inspection.usedTestKey(),
        Optional.of(HexFormat.of().formatHex(fingerprint)));
  }

  private static Verdict judge(Chain chain, Inspection inspection) throws IOException {
    try {
      Verdict verdict = chain.check(inspection);
      if (inspection.envelope().isEmpty()) {
        verdict = Verdicts.envelopeNotChecked(verdict, chain.links());
      }
      return inspection.usedTestKey() ? verdict.and(Verdicts.TEST_KEY) : verdict;
    } catch (Rejection e) {
      return e.verdict();
    }
  }

  /** All recipients of a transaction read its Authentication-Results, and some may be hidden. */
  private static String withoutRecipients(String text, Optional<Envelope> envelope) {
    int named = text.indexOf("RCPT TO <");
    if (named < 0 || envelope.map(Envelope::recipients).orElse(List.of()).size() < 2) {
      return text;
    }
    int end = text.lastIndexOf('>');
    boolean cutShort = end < named || text.endsWith("...");
    return text.substring(0, named) + "one RCPT TO" + (cutShort ? "" : text.substring(end + 1));
  }
}
