package io.github.dkim2j.fuzz;

import static io.github.dkim2j.fuzz.Invariants.require;

import io.github.dkim2j.milter.filter.SigningFilter;
import io.github.dkim2j.milter.filter.VerifyingFilter;
import io.github.dkim2j.milter.protocol.MailFilter;
import io.github.dkim2j.milter.protocol.MilterSession;
import io.github.dkim2j.receiver.Dkim2Receiver;
import io.github.dkim2j.receiver.policy.Admission;
import io.github.dkim2j.settings.SettingsReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Serves a milter connection, with an input as all that the MTA says. */
public final class MilterTarget {
  private static final List<MailFilter> FILTERS =
      List.of(
          new SigningFilter(
              SettingsReader.follow(
                  Mail.settings("ietf", new BlankSignatures.Key(Mail.DOMAIN, "ed")), true),
              InetAddress::isLoopbackAddress,
              Mail.VERIFIER,
              false),
          new VerifyingFilter(
              Mail.VERIFIER,
              new Admission(Dkim2Receiver.Mode.ENFORCE, Optional.empty()),
              Optional.empty(),
              Mail.CLOCK));

  private MilterTarget() {}

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    for (MailFilter filter : FILTERS) {
      ByteArrayOutputStream said = new ByteArrayOutputStream();
      List<String> log = new ArrayList<>();
      MilterSession session = new MilterSession(filter, log::add, said);
      try {
        session.run(new ByteArrayInputStream(data));
      } catch (ProtocolException | EOFException e) {
        log.add(String.valueOf(e.getMessage()));
      }
      require(!session.hasMessageInHand(), "no message outlives its connection");
      require(
          String.join("", log).chars().noneMatch(Character::isISOControl),
          "the log has no control character");
      checkAnswers(ByteBuffer.wrap(said.toByteArray()));
    }
  }

  /** Whatever the MTA said, it can read our packets, and finds one field or one reply in each. */
  private static void checkAnswers(ByteBuffer said) {
    while (said.hasRemaining()) {
      byte[] packet = new byte[said.getInt()];
      said.get(packet);
      String text = Mail.octets(packet);
      String data = text.substring("im".contains(text.substring(0, 1)) ? 5 : 1);
      switch (text.charAt(0)) {
        case 'O' -> require(data.length() == 12, "the terms are three numbers");
        case 'c' -> require(data.isEmpty(), "a go-ahead has no data");
        case 'y' ->
            require(
                data.matches("[45]\\d\\d [45]\\.\\d\\.\\d [ -~]++\0")
                    && !data.replace("%%", "").contains("%"),
                "a reply is one line of ASCII, and no format");
        case 'h', 'i', 'm' ->
            require(
                data.matches("[!-9;-~]++\0[^\0\r]*+\0")
                    && !Pattern.compile("\n[^ \t]").matcher(data).find(),
                "an edit is one field");
        default -> require(false, "no other packet is sent: " + text);
      }
    }
  }

  private static String packet(char command, String data) {
    return Mail.octets(ByteBuffer.allocate(4).putInt(data.length() + 1).array()) + command + data;
  }

  private static String message(String octets) {
    StringBuilder out =
        new StringBuilder(
            packet('D', "M{auth_authen}\0ann\0")
                + packet('M', "<ann@a.test>\0SIZE=1\0")
                + packet('R', "<bob@b.test>\0NOTIFY=NEVER\0")
                + packet('T', ""));
    String[] parts = octets.split("\r\n\r\n", 2);
    for (String field : parts[0].split("\r\n(?![ \t])", -1)) {
      out.append(packet('L', field.replace("\r", "").replaceFirst(":", "\0") + "\0"));
    }
    return out
        + packet('N', "")
        + packet('B', parts[1])
        + packet('D', "Ei\0Q1\0")
        + packet('E', "");
  }

  static List<String> seeds() {
    String signed =
        Mail.sign(Mail.signer("ietf", new BlankSignatures.Key(Mail.DOMAIN, "ed")), Mail.PLAIN);
    String edited =
        "X-BCC: hid@c.test\r\nAuthentication-Results: mx.b.test; none\r\nComments: a\r\n \r\n b\r\n"
            + Mail.PLAIN;
    String declared = "DKIM2-Mod: i=2; seq=1; field=List-Id; new=\"l\"\r\nList-Id: l\r\n" + signed;
    List<String> seeds = new ArrayList<>();
    for (String offer : List.of("\0\0\0\6\0\0\1\377\0\37\377\377", "\0\0\0\2\0\0\0\77\0\0\0\0")) {
      for (String client :
          List.of("h\0" + "4\0\0" + "127.0.0.1\0", "h\0" + "6\1\1IPv6:2001:db8::1\0", "h\0U")) {
        String start =
            packet('O', offer)
                + packet('D', "Cj\0mx.b.test\0")
                + packet('C', client)
                + packet('H', "h\0");
        for (String octets : List.of(edited, signed, declared)) {
          seeds.add(
              start
                  + message(octets)
                  + packet('M', "<>\0")
                  + packet('A', "")
                  + packet('K', "")
                  + packet('Q', ""));
        }
      }
    }
    return seeds;
  }
}
