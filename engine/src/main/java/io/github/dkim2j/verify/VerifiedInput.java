package io.github.dkim2j.verify;

import io.github.dkim2j.Verification;
import java.io.FilterInputStream;
import java.io.InputStream;

/**
 * A message that one of our servers has just verified. It is not API, so that no application can
 * pair a verdict with other octets.
 */
public final class VerifiedInput extends FilterInputStream {
  private final Verification verification;

  public VerifiedInput(InputStream message, Verification verification) {
    super(message);
    this.verification = verification;
  }

  public Verification verification() {
    return verification;
  }
}
