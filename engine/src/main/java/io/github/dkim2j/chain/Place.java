package io.github.dkim2j.chain;

import io.github.dkim2j.Verification.Reason;

/**
 * The field that a verdict is about.
 *
 * @param label how the verdict's text begins
 * @param hop the hop to blame, or 0
 */
public record Place(String label, int hop) {
  public static Place signature(int hop) {
    return new Place("DKIM2-Signature i=" + hop, hop);
  }

  public static Place instance(int number, int hop) {
    return new Place("Message-Instance m=" + number, hop);
  }

  public Rejection reject(Reason reason, String detail) {
    return new Rejection(reason, hop, label + " " + detail);
  }
}
