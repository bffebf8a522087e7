package io.github.dkim2j.interop;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;

/** An SMTP client that sends exactly the octets that it is given. */
final class PlainClient implements AutoCloseable {
  private final Socket socket;
  private final BufferedReader replies;

  PlainClient(int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(120_000);
    replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
    reply();
    say("EHLO client.test");
  }

  /** Has Postfix take us for another client, with XCLIENT. */
  void pose(String attributes) throws IOException {
    assertThat(say("XCLIENT " + attributes)).startsWith("220");
    say("EHLO client.test");
  }

  /** Returns the last line of the reply. */
  String say(String command) throws IOException {
    socket.getOutputStream().write((command + "\r\n").getBytes(ISO_8859_1));
    return reply();
  }

  private String reply() throws IOException {
    String line = replies.readLine();
    return line.startsWith("-", 3) ? reply() : line;
  }

  /** Returns the reply to the content, or to DATA if that is refused. */
  String send(String octets, String from, String... to) throws IOException {
    say("MAIL FROM:<" + from + "> BODY=8BITMIME");
    for (String recipient : to) {
      say("RCPT TO:<" + recipient + ">");
    }
    String ready = say("DATA");
    return ready.startsWith("354") ? say(octets.replace("\r\n.", "\r\n..") + ".") : ready;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
