package io.github.dkim2j.forward;

import io.github.dkim2j.Verification;
import io.github.dkim2j.message.Body;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.verify.Limits;
import io.github.dkim2j.verify.MessageInput;
import io.github.dkim2j.verify.Rejection;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/** A message that has verified, in its two parts. */
public record Snapshot(Header header, Body body) implements Closeable {
  /** Tells whether a chain is good enough to extend, to bounce along, or to believe as a bounce. */
  public static boolean hasVerified(Verification verdict) {
    return verdict.result() == Verification.Result.PASS
        || verdict.result() == Verification.Result.LOCALPASS;
  }

  /** Reads the octets exactly as the verifier did. */
  public static Snapshot of(InputStream message) throws IOException {
    MessageInput input = new MessageInput(message);
    Body body = new Body();
    try {
      Header header = input.readHeader(Limits.WIDEST);
      input.readBody(body);
      return new Snapshot(header, body);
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
