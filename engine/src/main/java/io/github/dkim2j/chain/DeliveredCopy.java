package io.github.dkim2j.chain;

import io.github.dkim2j.Envelope;
import io.github.dkim2j.message.Header;

/** A received message's header as some of its recipients may see it, and their envelope. */
public record DeliveredCopy(Header header, Envelope envelope) {}
