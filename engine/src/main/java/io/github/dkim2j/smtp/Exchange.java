package io.github.dkim2j.smtp;

/** A command and the reply that it got. */
public record Exchange(String command, Reply reply) {}
