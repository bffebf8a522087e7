package io.github.dkim2j.message;

import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Envelope;
import io.github.dkim2j.chain.Limits;

/** Breaks the layers twice, so that a test can see the rule fail. */
public interface Stray {
  Limits upwards();

  Dkim2Signer facade();

  Envelope allowed();
}
