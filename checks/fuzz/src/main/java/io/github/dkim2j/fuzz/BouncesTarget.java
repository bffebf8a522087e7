package io.github.dkim2j.fuzz;

import static io.github.dkim2j.fuzz.Invariants.require;
import static io.github.dkim2j.fuzz.Invariants.requireEqual;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.BounceCheck;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.IncomingMessage;
import io.github.dkim2j.message.Digests;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;

/** Checks an input as the body of a bounce, which b.test has signed octet for octet. */
public final class BouncesTarget {
  private static final Envelope BACK = Envelope.of("", "ann@a.test");
  private static final Set<String> ACTIONS =
      Set.of("failed", "delayed", "delivered", "relayed", "expanded");

  /** Written out, since the signer would repair the body first. The gaps take t=, bh= and b=. */
  private static final String HEADER =
      """
      DKIM2-Signature: i=1; a=ed25519-sha256; c=relaxed/simple; t=%d; d=b.test; s=ed;\r
       h=from:content-type; bh=%s; b=%s\r
      DKIM2-Sig-mf: i=1; addr=\r
      DKIM2-Sig-rt: i=1; v=1; addr=ann@a.test\r
      From: daemon@b.test\r
      Content-Type: multipart/report; report-type=delivery-status; boundary=b\r
      \r
      """;

  /** The gaps take the third part's type, encoding and content. */
  private static final String REPORT =
      """
      --b\r
      \r
      Sorry.\r
      --b\r
      Content-Type: message/delivery-status\r
      \r
      Reporting-MTA: dns; mx.b.test\r
      \r
      Original-Recipient: utf-8; \\x{42}ob@b.test\r
      Final-Recipient: rfc822; <onward@c.test>\r
      Action: failed\r
      Status: 5.1.1 (unknown)\r
      \r
      --b\r
      Content-Type: %s\r
      Content-Transfer-Encoding: %s\r
      \r
      %s\r
      --b--\r
      """;

  private BouncesTarget() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    long blanks = BlankSignatures.accepted();
    BounceCheck check = check(Mail.octets(data));
    require(
        check.text().chars().noneMatch(Character::isISOControl),
        "the verdict's text has no control character");
    require(check.reason() != BounceCheck.Reason.UNVERIFIED, "every input reaches the reader");
    require(check.reason() != BounceCheck.Reason.TEMPORARY, "only DNS causes a temporary fault");
    if (!check.isAuthentic()) {
      require(
          check.reports().isEmpty() && check.messageId().isEmpty() && check.passBack().isEmpty(),
          "a bounce that is refused reports nothing");
    } else if (BlankSignatures.accepted() == blanks + 1) {
      requireOurs(check);
    }
  }

  /** Holds where the returned message has only real signatures. */
  private static void requireOurs(BounceCheck check) throws IOException {
    for (BounceCheck.Report report : check.reports()) {
      requireEqual("bob@b.test", report.recipient(), "a report names a recipient that we signed");
      require(
          ACTIONS.contains(report.action()) && report.status().matches("[245](\\.\\d{1,3}){2}"),
          "a report has an action and a status of RFC 3464");
    }
    if (check.passBack().isPresent()) {
      Bounce back = check.passBack().get();
      requireEqual(BACK, back.envelope(), "a bounce is passed back to the hop before us");
      try (InputStream octets = back.open()) {
        require(
            !Mail.octets(octets.readAllBytes()).contains("onward@c.test"),
            "a bounce that is passed back shows nothing of the report but its status");
      }
    }
  }

  private static BounceCheck check(String body) throws IOException {
    int end = body.length();
    while (body.startsWith("\r\n", end - 2)) {
      end -= 2;
    }
    byte[] hash = Digests.sha256().digest((body.substring(0, end) + "\r\n").getBytes(ISO_8859_1));
    String header =
        HEADER.formatted(
            Mail.CLOCK.instant().getEpochSecond(),
            Base64.getEncoder().encodeToString(hash),
            Mail.base64("\0".repeat(64)));
    try (IncomingMessage bounce =
        IncomingMessage.read(Mail.VERIFIER, Mail.stream(header + body), BACK)) {
      return BounceCheck.of(bounce, Mail.DOMAIN);
    }
  }

  static List<String> seeds() throws IOException {
    List<String> seeds = new ArrayList<>();
    for (String sent : SignedSeeds.all()) {
      String header = sent.substring(0, sent.indexOf("\r\n\r\n") + 2);
      seeds.add(REPORT.formatted("message/rfc822", "7bit", sent));
      seeds.add(REPORT.formatted("message/global", "base64", Mail.base64(sent)));
      seeds.add(
          REPORT.formatted("text/rfc822-headers", "quoted-printable", header.replace("=", "=3D")));
    }
    return seeds;
  }
}
