package io.github.dkim2j.chain;

import io.github.dkim2j.Dns;
import io.github.dkim2j.message.Domain;
import java.time.Clock;
import java.util.Set;

/**
 * What the verifying site brings to every message.
 *
 * @param trustedRevisers the signers that may replace a body without a recipe
 */
public record VerifyingSite(Dns dns, Clock clock, Limits limits, Set<Domain> trustedRevisers) {}
