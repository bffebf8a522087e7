package io.github.dkim2j.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The MTA's side of a milter connection. It applies the milter's edits as Postfix does. */
public final class TestMta implements AutoCloseable {
  /** All that Postfix 3 offers: each step can be left out or go unanswered. */
  public static final int ALL_STEPS = 0x1fffff;

  private static final Map<Character, Integer> UNANSWERED =
      Map.of('C', 0x1000, 'M', 0x4000, 'R', 0x8000, 'L', 0x80, 'B', 0x80000);
  private static final int LEADING_SPACE = 0x100000;

  private final SocketChannel channel;
  private final DataInputStream in;
  private final int steps;
  private final List<String> fields = new ArrayList<>();
  private String sender = "";
  private List<String> recipients = List.of();
  private String body = "";

  /**
   * The end of a message.
   *
   * @param reply the milter's refusal, or empty if the message goes on
   * @param copy the message with the milter's edits
   */
  public record Outcome(String reply, Received copy) {}

  public TestMta(SocketAddress milter) throws IOException {
    this(milter, 6, 0x1ff, ALL_STEPS);
  }

  /** Connects, and makes this offer. */
  public TestMta(SocketAddress milter, int version, int actions, int offered) throws IOException {
    channel = SocketChannel.open(milter);
    in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
    write('O', number(version) + number(actions) + number(offered));
    String terms = read();
    steps = number(terms, 9);
    if (terms.charAt(0) != 'O'
        || number(terms, 1) > version
        || (number(terms, 5) & ~actions) != 0
        || (steps & ~offered) != 0) {
      throw new AssertionError("the milter asked for more than was offered");
    }
  }

  private static String number(int value) {
    return new String(ByteBuffer.allocate(4).putInt(value).array(), ISO_8859_1);
  }

  private static int number(String octets, int offset) {
    return ByteBuffer.wrap(octets.getBytes(ISO_8859_1)).getInt(offset);
  }

  /** Sends a command, and waits for its go-ahead if one is due. */
  public TestMta write(char command, String data) throws IOException {
    writeRaw(number(data.length() + 1) + command + data);
    boolean answered =
        UNANSWERED.containsKey(command) && (steps & UNANSWERED.getOrDefault(command, 0)) == 0;
    if (answered && !read().equals("c")) {
      throw new AssertionError("no go-ahead after " + command);
    }
    return this;
  }

  public void writeRaw(String octets) throws IOException {
    for (ByteBuffer rest = ByteBuffer.wrap(octets.getBytes(ISO_8859_1)); rest.hasRemaining(); ) {
      channel.write(rest);
    }
  }

  private String read() throws IOException {
    return new String(in.readNBytes(in.readInt()), ISO_8859_1);
  }

  /** Waits for the milter to speak or to hang up, and tells whether it hung up. */
  public boolean isHungUpOn() {
    try {
      return in.read() < 0;
    } catch (IOException reset) {
      return true;
    }
  }

  /** Announces an SMTP client, or with port 0 on loopback the sendmail command. */
  public TestMta client(String address, int port) throws IOException {
    write('D', "Cj\0mx.example.net\0");
    return write(
        'C',
        "localhost\0"
            + (address.contains(":") ? '6' : '4')
            + number(port).substring(2)
            + address
            + "\0");
  }

  /** Says that the client of the next message has logged in. */
  public TestMta login(String name) throws IOException {
    return write('D', "M{auth_authen}\0" + name + "\0");
  }

  /** Sends all of a message but its end. A recipient's parameters may follow it after a NUL. */
  public TestMta begin(String octets, String from, String... to) throws IOException {
    sender = "<" + from + ">";
    recipients = Stream.of(to).map(text -> "<" + text.replaceFirst("\0|$", ">$0")).toList();
    write('M', sender + "\0");
    for (String recipient : recipients) {
      write('R', recipient + "\0");
    }
    int end = octets.indexOf("\r\n\r\n");
    fields.clear();
    fields.addAll(List.of(octets.substring(0, end).split("\r\n(?![ \t])")));
    for (String field : fields) {
      String[] parts = field.split((steps & LEADING_SPACE) != 0 ? ":" : ": ?", 2);
      write('L', parts[0] + "\0" + parts[1].replace("\r\n", "\n") + "\0");
    }
    body = octets.substring(end + 4);
    for (int start = 0; start < body.length(); start += 65535) {
      write('B', body.substring(start, Math.min(body.length(), start + 65535)));
    }
    return this;
  }

  public Outcome send(String octets, String from, String... to) throws IOException {
    return begin(octets, from, to).end();
  }

  /** Ends the message, and waits for the milter's answer. */
  public Outcome end() throws IOException {
    write('D', "Ei\0Q1\0").write('E', "");
    while (true) {
      String packet = read();
      switch (packet.charAt(0)) {
        case 'c', 'a' -> {
          return outcome("");
        }
        case 'y' -> {
          return outcome(packet.substring(1, packet.length() - 1));
        }
        case 'h' -> fields.add(field(packet.substring(1)));
        case 'i' -> fields.add(number(packet, 1), field(packet.substring(5)));
        case 'm' -> change(number(packet, 1), packet.substring(5));
        case 'e' -> sender = packet.substring(1, packet.length() - 1);
        default -> throw new AssertionError("an unknown answer: " + packet);
      }
    }
  }

  private String field(String data) {
    String[] parts = data.split("\0", -1);
    if (parts[1].contains("\r")) {
      throw new AssertionError("the MTA would keep the CR in " + parts[0]);
    }
    return parts[0] + ((steps & LEADING_SPACE) != 0 ? ":" : ": ") + parts[1].replace("\n", "\r\n");
  }

  private void change(int index, String data) {
    String start = data.substring(0, data.indexOf('\0')) + ":";
    int place =
        IntStream.range(0, fields.size())
            .filter(i -> fields.get(i).regionMatches(true, 0, start, 0, start.length()))
            .skip(index - 1)
            .findFirst()
            .orElseThrow();
    if (data.endsWith("\0\0")) {
      fields.remove(place);
    } else {
      fields.set(place, field(data));
    }
  }

  private Outcome outcome(String reply) {
    List<String> commands =
        recipients.stream().map(path -> "RCPT TO:" + path.replace('\0', ' ')).toList();
    return new Outcome(
        reply,
        new Received(
            "MAIL FROM:" + sender,
            commands,
            String.join("\r\n", fields) + "\r\n\r\n" + body,
            false));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
