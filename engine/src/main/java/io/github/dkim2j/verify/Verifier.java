package io.github.dkim2j.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Envelope;
import io.github.dkim2j.message.Digests;
import io.github.dkim2j.message.Header;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Reads a message's header, finds its profile, and turns that profile's checks into a report. */
public final class Verifier {
  private final List<ChainReader> profiles;
  private final Receiver receiver;
  private final KeyCache keys = new KeyCache();

  public Verifier(List<? extends ChainReader> profiles, Receiver receiver) {
    this.profiles = List.copyOf(profiles);
    this.receiver = receiver;
  }

  public Report verify(InputStream message, Optional<Envelope> envelope) throws IOException {
    MessageInput input = new MessageInput(message);
    Optional<String> name = Optional.empty();
    try {
      Header header = input.readHeader(receiver.limits());
      for (ChainReader profile : profiles) {
        name = Optional.of(profile.name());
        Optional<Chain> chain = profile.read(header, receiver.limits());
        if (chain.isPresent()) {
          return check(name, chain.get(), new Inspection(receiver, keys, input, envelope));
        }
      }
      return Report.unread(Verdicts.unsigned(), Optional.empty());
    } catch (Rejection e) {
      return Report.unread(e.verdict(), name);
    }
  }

  private static Report check(Optional<String> profile, Chain chain, Inspection inspection)
      throws IOException {
    Verdict verdict = judge(chain, inspection);
    byte[] fingerprint = Digests.sha256().digest(chain.origin().getBytes(ISO_8859_1));
    return new Report(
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
