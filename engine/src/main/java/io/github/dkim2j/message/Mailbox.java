package io.github.dkim2j.message;

import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An address in the form that relays leave alone: a local part that is quoted only if it must be,
 * and a domain in lower-case A-labels. Two spellings of one address are therefore equal, while the
 * case of the local part still counts. It is text; use {@link Text#toOctets} for the wire.
 */
public final class Mailbox {
  /** The null reverse path, {@code <>}. */
  public static final Mailbox NULL = new Mailbox("", null);

  /** RFC 5321 allows 256, which generated bounce addresses exceed. This still fits a line. */
  private static final int MAX_OCTETS = 512;

  private static final String ATOM_SIGNS = "!#$%&'*+-/=?^_`{|}~";
  private static final Pattern LITERAL = Pattern.compile("\\[[0-9A-Za-z:.-]+]");

  private final String address;
  private final @Nullable Domain domain;

  private Mailbox(String address, @Nullable Domain domain) {
    this.address = address;
    this.domain = domain;
  }

  /** As {@link #of}, but also takes the null sender. */
  public static Mailbox sender(String text) {
    return text.isEmpty() || text.equals("<>") ? NULL : of(text);
  }

  /**
   * Reads an address, with or without angle brackets. It may lack a domain, as {@code postmaster}
   * does.
   *
   * @throws IllegalArgumentException if it is malformed, with the reason
   */
  public static Mailbox of(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        throw malformed(text, "it holds a line break or another control character");
      }
    }
    String bare = Text.trim(text);
    if (bare.startsWith("<") && bare.endsWith(">")) {
      bare = bare.substring(1, bare.length() - 1);
    }
    if (bare.startsWith("@")) {
      // A source route, which RFC 5321 section 4.1.1.3 says to ignore.
      bare = bare.substring(bare.indexOf(':') + 1);
    }
    int at = bare.endsWith("\"") ? -1 : bare.lastIndexOf('@');
    String local = localPart(at < 0 ? bare : bare.substring(0, at), text);
    Mailbox mailbox = at < 0 ? new Mailbox(local, null) : at(local, bare.substring(at + 1), text);
    if (Text.toOctets(mailbox.address).length() > MAX_OCTETS) {
      throw malformed(text, "it is longer than " + MAX_OCTETS + " octets");
    }
    return mailbox;
  }

  /** As {@link #of}, but empty if the address is malformed. */
  public static Optional<Mailbox> parse(String text) {
    try {
      return Optional.of(of(text));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static Mailbox at(String local, String host, String whole) {
    if (host.startsWith("[") && LITERAL.matcher(host).matches()) {
      return new Mailbox(local + "@" + host, null);
    }
    Domain domain =
        Domain.parse(host).orElseThrow(() -> malformed(whole, "its domain is not a domain name"));
    return new Mailbox(local + "@" + domain, domain);
  }

  private static String localPart(String local, String whole) {
    if (local.length() < 2 || !local.startsWith("\"") || !local.endsWith("\"")) {
      // Stray dots are against the grammar, but such mailboxes exist. Servers decide.
      if (local.isEmpty() || !isAtomsAndDots(local)) {
        throw malformed(whole, "its local part is empty or needs quotes");
      }
      return hasStrayDot(local) ? quoted(local) : local;
    }
    StringBuilder content = new StringBuilder();
    int end = local.length() - 1;
    for (int i = 1; i < end; i++) {
      char c = local.charAt(i);
      if (c == '"' || (c == '\\' && ++i == end)) {
        throw malformed(whole, "its quotes do not match");
      }
      content.append(local.charAt(i));
    }
    String text = content.toString();
    return text.isEmpty() || hasStrayDot(text) || !isAtomsAndDots(text) ? quoted(text) : text;
  }

  private static boolean hasStrayDot(String text) {
    return text.startsWith(".") || text.endsWith(".") || text.contains("..");
  }

  private static String quoted(String content) {
    return '"' + content.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static boolean isAtomsAndDots(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x80 && c != '.' && !Character.isLetterOrDigit(c) && ATOM_SIGNS.indexOf(c) < 0) {
        return false;
      }
    }
    return true;
  }

  private static IllegalArgumentException malformed(String text, String reason) {
    return new IllegalArgumentException(Text.quote(text) + " is not a mail address: " + reason);
  }

  /** Returns the address without angle brackets. It is empty for {@link #NULL}. */
  public String address() {
    return address;
  }

  /** Returns the address in angle brackets. */
  public String path() {
    return "<" + address + ">";
  }

  /** Returns the domain. The null sender, a bare local part and a domain literal have none. */
  public Optional<Domain> domain() {
    return Optional.ofNullable(domain);
  }

  public boolean isNull() {
    return address.isEmpty();
  }

  public boolean hasLiteral() {
    return address.endsWith("]");
  }

  /** Tells whether it has a domain or an address literal, so that no relay would add one. */
  public boolean isQualified() {
    return domain().isPresent() || hasLiteral();
  }

  /** Tells whether it has a domain name, and that lies at or under this one. */
  public boolean isAtOrUnder(Domain other) {
    return domain().filter(own -> own.isAtOrUnder(other)).isPresent();
  }

  /**
   * Tells whether strict verifiers read it: by RFC 5321's sizes and grammar, with no bracket
   * inside.
   */
  public boolean isRegular() {
    String octets = Text.toOctets(address);
    return octets.lastIndexOf('@') <= 64
        && octets.length() <= 254
        && octets.indexOf('<') < 0
        && octets.indexOf('>') < 0
        && (domain == null || domain.isRegular());
  }

  /** Tells whether only a server with SMTPUTF8 can take this address. */
  public boolean needsUtf8() {
    return !Text.isAscii(address);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Mailbox that && address.equals(that.address);
  }

  @Override
  public int hashCode() {
    return address.hashCode();
  }

  @Override
  public String toString() {
    return path();
  }
}
