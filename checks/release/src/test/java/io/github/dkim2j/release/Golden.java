package io.github.dkim2j.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Bounce;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.IncomingMessage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/** The messages in {@code golden}, and how each is made. */
enum Golden {
  IETF_ED25519("ietf", 1, () -> invoice("ietf", "ed")),
  IETF_RSA("ietf", 1, () -> invoice("ietf", "rsa")),
  IETF_MLDSA44("ietf", 1, () -> invoice("ietf", "ml")),
  CORE_ED25519("core", 1, () -> invoice("core", "ed")),
  CORE_RSA("core", 1, () -> invoice("core", "rsa")),
  RCPT_ED25519("rcpt", 1, () -> invoice("rcpt", "ed")),
  RCPT_RSA("rcpt", 1, () -> invoice("rcpt", "rsa")),
  IETF_HANDOVER("ietf", 3, () -> handover(IETF_ED25519)),
  CORE_HANDOVER("core", 3, () -> handover(CORE_ED25519)),
  IETF_FORWARD("ietf", 2, () -> listPost(IETF_ED25519)),
  CORE_FORWARD("core", 2, () -> listPost(CORE_ED25519)),
  IETF_BOUNCE("ietf", 1, () -> bounce(IETF_ED25519));

  static final KeyFolder KEYS = new Release("0.1.0").keys();
  static final Path FOLDER = Release.FOLDER.resolve("golden");

  @SuppressWarnings("ImmutableEnumChecker")
  private final Maker maker;

  final String profile;
  final int hops;

  private interface Maker {
    Mail make() throws IOException;
  }

  Golden(String profile, int hops, Maker maker) {
    this.profile = profile;
    this.hops = hops;
    this.maker = maker;
  }

  Path file() {
    return FOLDER.resolve(name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  Mail stored() throws IOException {
    return Mail.read(file());
  }

  /** A later hop starts from the stored message of the hop before it. */
  Mail make() throws IOException {
    return maker.make();
  }

  static Mail unsigned() throws IOException {
    return Mail.read(FOLDER.resolve("unsigned/invoice"));
  }

  private static Dkim2Signer signer(String profile, String kind, String... domains) {
    return KEYS.signer(profile, kind, domains);
  }

  private static Mail invoice(String profile, String kind) throws IOException {
    return unsigned().sign(signer(profile, kind, "example.com"));
  }

  /** The message arrives at one domain of a forwarder, and leaves from another. */
  private static Mail handover(Golden original) throws IOException {
    Mail received = original.stored();
    return received.forward(
        KEYS.verifier(),
        signer(original.profile, "ed", "example.net", "relay.example"),
        received.from("bounces@relay.example", "dora@example.org"));
  }

  private static Mail listPost(Golden original) throws IOException {
    Mail received = original.stored();
    Mail post =
        received
            .replace("\r\nSubject: ", "\r\nList-Id: <accounts.example.net>\r\nSubject: [accounts] ")
            .replace("Please pay", "Kindly pay")
            .replace("Ann\r\n", "Ann\r\n-- \r\nThe accounts list\r\n")
            .from("accounts-bounces@example.net", "dora@example.org");
    return received.forward(KEYS.verifier(), signer(original.profile, "ed", "example.net"), post);
  }

  /** The boundary and the Message-ID would be random. */
  private static Mail bounce(Golden returned) throws IOException {
    try (IncomingMessage received = returned.stored().arrive(KEYS.verifier())) {
      Bounce bounce = Bounce.of(received, "accounts@example.net", "5.2.2", "The mailbox is full.");
      String report =
          new String(bounce.open().readAllBytes(), ISO_8859_1).replaceAll("=_[-0-9a-f]{36}", "=_b");
      String octets = "Message-ID: <bounce-1@example.net>\r\n" + report;
      return new Mail(octets, "", bounce.envelope().recipients())
          .sign(signer(returned.profile, "ed", "example.net"));
    }
  }
}
