package io.github.dkim2j.fuzz;

import static io.github.dkim2j.fuzz.Invariants.require;
import static io.github.dkim2j.fuzz.Invariants.requireEqual;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.message.AddressList;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.MailboxReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an input as the value of From, and signs a message that has it. */
public final class FromTarget {
  private static final List<Dkim2Signer> SIGNERS =
      Mail.PROFILES.stream().map(FromTarget::signer).toList();

  private static final String ATEXT = "[\\w!#$%&'*+/=?^`{|}~\\x80-\\xff-]";
  private static final String DOT_ATOM = ATEXT + "++(?:\\." + ATEXT + "++)*+";
  private static final String ADDR_SPEC = " *+(?:\"|" + DOT_ATOM + ") *+@ *+" + DOT_ATOM + " *+";

  /** The grammar of RFC 5322, for a value that {@link #outline} has been applied to. */
  private static final Pattern MAILBOX =
      Pattern.compile(ADDR_SPEC + "|(?:[ .\"]|" + ATEXT + ")*+<" + ADDR_SPEC + "> *+");

  private static final Pattern QUOTED =
      Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"", Pattern.DOTALL);

  private FromTarget() {}

  private static Dkim2Signer signer(String profile) {
    Properties settings = Mail.settings(profile, Mail.ED);
    settings.put("mail.dkim2.on-unsignable", "fail");
    return Dkim2Signer.builder().settings(settings).build();
  }

  static List<String> seeds() {
    return List.of(
        "ann@a.test",
        "Ann B. Doe <ann@news.a.test>",
        "\"Doe, \\\"Ann\\\"\"\r\n <\"a b\"@a.test> (at (the) \\) home)",
        "J\u00c3\u00b6rg <j\u00c3\u00b6rg(c)@b\u00c3\u00bccher.a.test>",
        "=?UTF-8?Q?Ann?= <@b.test,@c.test:ann@a.test.>",
        "boss@bank.example <ann@a.test>",
        "list: ann@a.test, ann@[192.0.2.1]; (note)");
  }

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    String value = Mail.octets(data);
    Field field = Field.of("From", value);
    Optional<Mailbox> mailbox = MailboxReader.read(field);
    if (mailbox.isPresent()) {
      require(MAILBOX.matcher(outline(field.unfolded())).matches(), "only a mailbox is accepted");
      if (!value.contains("\r")) {
        requireEqual(
            List.of(mailbox),
            AddressList.members(field).stream().map(AddressList.Member::mailbox).toList(),
            "the lenient reader finds the same one address");
      }
    }
    checkSigning(value, SIGNERS.get(data.length % SIGNERS.size()));
  }

  /** Turns each comment into a space, and each quoted string into one quote. */
  private static String outline(String value) {
    StringBuilder out = new StringBuilder();
    Matcher quoted = QUOTED.matcher(value);
    int depth = 0;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (depth > 0 || c == '(') {
        i += c == '\\' ? 1 : 0;
        depth += c == '(' ? 1 : c == ')' ? -1 : 0;
        out.append(' ');
      } else if (c == '"') {
        if (!quoted.region(i, value.length()).lookingAt()) {
          return "";
        }
        i = quoted.end() - 1;
        out.append('"');
      } else {
        out.append(c == '\t' ? ' ' : c);
      }
    }
    return depth == 0 ? out.toString() : "";
  }

  private static void checkSigning(String from, Dkim2Signer signer) throws IOException {
    String signed;
    try {
      signed = Mail.sign(signer, "To: bob@b.test\r\nFrom: " + from + "\r\n\r\n" + Mail.BODY);
    } catch (Dkim2Exception refused) {
      return;
    }
    require(
        Mail.passed(Mail.verify(Mail.VERIFIER, signed, Mail.ENVELOPE)),
        "what the signer lets through passes");
  }
}
