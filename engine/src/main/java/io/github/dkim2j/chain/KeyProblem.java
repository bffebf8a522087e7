package io.github.dkim2j.chain;

import io.github.dkim2j.Verification.Reason;

/** Why a key record cannot be used, in the words that end the draft's verdict (section 14.5). */
enum KeyProblem {
  UNAVAILABLE(Reason.KEY_UNAVAILABLE, "could not be fetched"),
  OUT_OF_TIME(Reason.KEY_UNAVAILABLE, "could not be fetched (dnsTimeout ran out)"),
  ABSENT(Reason.KEY_NOT_FOUND, "does not exist"),
  MULTIPLE(Reason.MULTIPLE_KEYS, "has multiple records"),
  SYNTAX(Reason.KEY_MALFORMED, "has a syntax error"),
  MALFORMED(Reason.KEY_MALFORMED, "is malformed"),
  MISMATCH(Reason.KEY_ALGORITHM_MISMATCH, "algorithm mismatch"),
  REVOKED(Reason.KEY_REVOKED, "has been revoked"),
  TOO_SHORT(Reason.KEY_TOO_SHORT, "too short");

  private final Reason reason;
  private final String text;

  KeyProblem(Reason reason, String text) {
    this.reason = reason;
    this.text = text;
  }

  Reason reason() {
    return reason;
  }

  String text() {
    return text;
  }
}
