package io.github.dkim2j.chain;

import io.github.dkim2j.Verification.Reason;

/** The fault that ends a verification. It never reaches the application. */
public final class Rejection extends Exception {
  private static final long serialVersionUID = 1L;

  private final Verdict verdict;

  public Rejection(Reason reason, int hop, String detail) {
    super(detail, null, false, false);
    verdict = Verdict.of(reason, hop, detail);
  }

  public Verdict verdict() {
    return verdict;
  }
}
