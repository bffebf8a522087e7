package io.github.dkim2j.fuzz;

import static io.github.dkim2j.fuzz.Invariants.require;
import static io.github.dkim2j.fuzz.Invariants.requireEqual;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.SigningKey;
import io.github.dkim2j.Verification;
import io.github.dkim2j.keys.KeyOctets;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Loads an input as a private key. It is refused with a safe message, or its signatures verify. */
public final class KeyFilesTarget {
  private static final Pattern LIKE_A_KEY = Pattern.compile("[A-Za-z0-9+/]{24}");

  /** Most changes leave the key as it was, and signing costs far more than reading. */
  private static String lastProven = "";

  private KeyFilesTarget() {}

  static char[] password() {
    return "sesame".toCharArray();
  }

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    SigningKey key;
    try {
      key = KeyOctets.decode(Mail.DOMAIN, data, password());
    } catch (Dkim2Exception e) {
      String message = String.valueOf(e.getMessage());
      require(e.getCause() == null, "an error has no cause that could quote the key");
      require(
          !LIKE_A_KEY.matcher(message).find() && !message.contains(new String(password())),
          "an error shows no key and no password");
      require(message.chars().noneMatch(Character::isISOControl), "an error is one line");
      return;
    }
    String record = Mail.record(key);
    if (key.algorithm() != SigningKey.Algorithm.ED25519 || !record.equals(lastProven)) {
      String signed;
      try {
        signed = Mail.sign(Mail.signer("ietf", key), Mail.PLAIN);
      } catch (Dkim2Exception e) {
        require(
            String.valueOf(e.getMessage()).contains("the ML-DSA key is damaged"),
            "only an ML-DSA key can load and then prove damaged");
        return;
      }
      Dkim2Verifier verifier = Mail.verifier((name, timeout) -> List.of(record));
      requireEqual(
          Verification.Reason.VERIFIED,
          Mail.verify(verifier, signed, Mail.ENVELOPE).reason(),
          "a key that loads makes signatures that its own record verifies");
      lastProven = record;
    }
  }
}
