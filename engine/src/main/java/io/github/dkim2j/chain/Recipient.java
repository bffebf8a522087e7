package io.github.dkim2j.chain;

import io.github.dkim2j.message.Mailbox;

/**
 * One RCPT TO.
 *
 * @param hidden whether the other recipients must not learn of it
 */
public record Recipient(Mailbox mailbox, boolean hidden) {}
