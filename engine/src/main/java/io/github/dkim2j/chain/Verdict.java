package io.github.dkim2j.chain;

import io.github.dkim2j.Verification.Reason;
import io.github.dkim2j.message.Text;

/**
 * A reason, in words.
 *
 * @param hop the number of the hop at fault, or 0
 */
public record Verdict(Reason reason, int hop, String text) {
  private static final int MAX_DETAIL = 700;

  /** Puts the result in front, as the draft does, and makes the detail safe to show. */
  public static Verdict of(Reason reason, int hop, String detail) {
    return new Verdict(reason, hop, reason.result() + ": " + shown(detail));
  }

  public Verdict and(String caveat) {
    return new Verdict(reason, hop, text + "; " + shown(caveat));
  }

  private static String shown(String detail) {
    return Text.printable(
        detail.length() > MAX_DETAIL ? detail.substring(0, MAX_DETAIL) + "..." : detail);
  }
}
