package io.github.dkim2j;

import java.util.Optional;

/**
 * The verdict on one classic DKIM signature (RFC 6376 and RFC 8463). A pass says that the domain
 * signed the body and some fields. It says nothing of the envelope, or of who owns the From
 * address.
 *
 * @param result {@code NEUTRAL} if the signature is good but its {@code l=} leaves part of the body
 *     unsigned, and {@code NONE} if there is no signature. Never {@code LOCALPASS}.
 * @param text the verdict in one line without control characters
 * @param domain {@code d=} in lower-case A-labels, if the signature could be read
 * @param selector {@code s=}, likewise
 * @param usedTestKey whether the key said {@code t=y}: its domain is testing
 */
public record ClassicResult(
    Verification.Result result,
    Verification.Fault fault,
    String text,
    Optional<String> domain,
    Optional<String> selector,
    boolean usedTestKey) {}
