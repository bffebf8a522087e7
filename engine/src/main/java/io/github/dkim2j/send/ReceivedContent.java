package io.github.dkim2j.send;

import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.chain.MessageInput;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.message.Body;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Spool;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;

/** A message that has verified, in its two parts. */
public record ReceivedContent(Header header, Body body) implements Closeable {

  /** Reads the octets exactly as the verifier did. */
  public static ReceivedContent of(InputStream message, Optional<Path> spoolDir)
      throws IOException {
    MessageInput input = new MessageInput(message, Limits.WIDEST);
    Body body = new Body(new Spool(spoolDir));
    try {
      Header header = input.header();
      input.readBody(body);
      return new ReceivedContent(header, body);
    } catch (IOException | Rejection e) {
      body.close();
      throw new IOException("the received message cannot be read: " + e.getMessage(), e);
    } catch (RuntimeException | Error e) {
      body.close();
      throw e;
    }
  }

  @Override
  public void close() {
    body.close();
  }
}
