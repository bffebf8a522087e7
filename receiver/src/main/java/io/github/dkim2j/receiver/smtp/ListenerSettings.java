package io.github.dkim2j.receiver.smtp;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** How a server listens, and its limits. */
public record ListenerSettings(
    String hostname,
    InetSocketAddress address,
    Optional<SSLContext> tls,
    long maxMessageBytes,
    int maxConnections,
    Duration idleTimeout) {}
