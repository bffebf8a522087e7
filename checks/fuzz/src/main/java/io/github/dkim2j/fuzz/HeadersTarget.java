package io.github.dkim2j.fuzz;

import static io.github.dkim2j.fuzz.Invariants.require;
import static io.github.dkim2j.fuzz.Invariants.requireEqual;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Verification;
import io.github.dkim2j.message.AddressList;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.HeaderReader;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.SyntaxException;
import io.github.dkim2j.message.Text;
import io.github.dkim2j.mime.FreezeRules;
import io.github.dkim2j.mime.FrozenMessage;
import io.github.dkim2j.mime.MessageSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads an input as a header, finds its addresses, then freezes, signs and verifies it. */
public final class HeadersTarget {
  private static final List<Dkim2Signer> SIGNERS =
      Mail.PROFILES.stream()
          .map(profile -> Mail.signer(profile, new BlankSignatures.Key(Mail.DOMAIN, "ed")))
          .toList();

  private static final Pattern RUN = Pattern.compile("\\x01([^\\x01\\x02]{1,80})\\x02");

  private HeadersTarget() {}

  /** Stands for the text repeated past a line's limit. Short inputs get far more useful changes. */
  static String run(String text) {
    return "\1" + text + "\2";
  }

  private static String expanded(String input) {
    return RUN.matcher(input)
        .replaceAll(
            run -> Matcher.quoteReplacement(run.group(1).repeat(1 + 998 / run.group(1).length())));
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    String message = expanded(Mail.octets(input));
    byte[] data = message.getBytes(ISO_8859_1);
    Optional<Header> header = read(message);
    header.ifPresent(found -> found.fields().forEach(HeadersTarget::checkAddresses));
    Optional<String> frozen = freeze(data, Integer.MAX_VALUE);
    requireEqual(frozen, freeze(data, 1 + data.length % 61), "the size of writes changes nothing");
    if (frozen.isPresent()) {
      Invariants.requireWireLines(frozen.get());
      Header sent = read(frozen.get()).orElseThrow();
      require(Stream.of("Bcc", "Resent-Bcc", "X-BCC").noneMatch(sent::has), "Bcc never leaves");
      require(
          boundaryLines(frozen.get().substring(sent.toBytes().length)) <= boundaryLines(message),
          "breaking a line never makes a MIME boundary");
      if (header.isPresent() && !message.replace("\r\n", "").contains("\r")) {
        requireEqual(addressees(header.get()), addressees(sent), "freezing keeps the addresses");
      }
      requireEqual(
          frozen,
          freeze(frozen.get().getBytes(ISO_8859_1), Integer.MAX_VALUE),
          "a frozen message needs no more repair");
      checkSigning(message, SIGNERS.get(data.length % SIGNERS.size()));
    }
  }

  private static Optional<Header> read(String message) throws IOException {
    InputStream in = Mail.stream(message);
    Header header;
    try {
      header = HeaderReader.read(in, HeaderReader.DEFAULT_LIMIT);
    } catch (SyntaxException e) {
      return Optional.empty();
    }
    String taken = message.substring(0, message.length() - in.available());
    requireEqual(
        withoutBreaks(taken),
        withoutBreaks(Mail.octets(header.toBytes())),
        "the reader keeps every octet of the header and takes none of the body");
    return Optional.of(header);
  }

  private static String withoutBreaks(String octets) {
    return octets.replace("\r", "").replace("\n", "");
  }

  private static long boundaryLines(String message) {
    return message.lines().filter(line -> line.startsWith("--")).count();
  }

  private static void checkAddresses(Field field) {
    int end = 0;
    for (AddressList.Member member : AddressList.members(field)) {
      if (member.mailbox().isPresent()) {
        require(
            end <= member.start()
                && member.start() < member.end()
                && member.end() <= field.value().length(),
            "addresses lie in order inside the field");
        end = member.end();
        Mailbox mailbox = member.mailbox().get();
        require(
            mailbox.address().chars().noneMatch(Character::isISOControl),
            "an address has no control character");
        requireEqual(
            member.mailbox(), Mailbox.parse(mailbox.path()), "a path reads back as itself");
        requireEqual(
            List.of(mailbox),
            AddressList.mailboxes(List.of(Field.of("To", Text.toOctets(mailbox.address())))),
            "an address in a field reads back as itself");
      }
    }
  }

  private static List<List<Mailbox>> addressees(Header header) {
    return Stream.of("From", "To", "Cc").map(header::all).map(AddressList::mailboxes).toList();
  }

  private static Optional<String> freeze(byte[] data, int step) throws IOException {
    MessageSource source =
        out -> {
          for (int done = 0; done < data.length; done += step) {
            out.write(data, done, Math.min(step, data.length - done));
          }
        };
    try (FrozenMessage frozen = FrozenMessage.of(source, FreezeRules.STRICT)) {
      return Optional.of(
          Mail.octets(frozen.header().toBytes()) + "\r\n" + Mail.written(frozen.body()::writeTo));
    } catch (Dkim2Exception e) {
      return Optional.empty();
    }
  }

  private static void checkSigning(String message, Dkim2Signer signer) throws IOException {
    String signed;
    try {
      signed = Mail.sign(signer, message);
    } catch (Dkim2Exception e) {
      return;
    }
    Invariants.requireWireLines(signed);
    requireEqual(
        Verification.Reason.VERIFIED,
        Mail.verify(Mail.VERIFIER, signed, Mail.ENVELOPE).reason(),
        "what the signer agrees to sign verifies");
  }
}
