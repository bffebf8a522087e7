package io.github.dkim2j.message;

/** The sizes that mail standards set. */
public final class MailLimits {
  /** The most octets in a line, without its CRLF (RFC 5322 section 2.1.1). */
  public static final int LINE = 998;

  private MailLimits() {}
}
