package io.github.dkim2j.message;

import java.util.Optional;

/**
 * Reads a value that is one {@code mailbox} of RFC 5322 section 3.4 and nothing else, in linear
 * time. {@link AddressList} finds what it can in any value; this refuses what it would have to
 * guess at.
 *
 * <p>Octets over 127 count as letters (RFC 6532). Of the obsolete forms, only dots in a display
 * name are taken: with a route, or a gap inside the domain, a mailbox can start like another's.
 */
public final class MailboxReader {
  private static final int END = -1;

  /** Jakarta Mail takes a comment in an address for part of it, and would act on these. */
  private static final String MISREAD_IN_ADDRESS = "<>@\"";

  private final String value;
  private int position;
  private boolean inBrackets;

  private MailboxReader(String value) {
    this.value = value;
  }

  /** Returns the address. Empty if the value is anything else, or has a domain literal. */
  public static Optional<Mailbox> read(Field field) {
    String value = field.unfolded();
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if ((c < ' ' && c != '\t') || c == 0x7f) {
        return Optional.empty();
      }
    }
    return new MailboxReader(value)
        .nameAddr()
        .or(() -> new MailboxReader(value).bareAddrSpec())
        .flatMap(address -> Mailbox.parse(Text.fromOctets(address)));
  }

  private Optional<String> nameAddr() {
    do {
      skipComments(inBrackets);
    } while (!atoms().isEmpty() || !quotedString().isEmpty());
    inBrackets = take('<');
    Optional<String> address = inBrackets ? addrSpec() : Optional.empty();
    inBrackets = false;
    return take('>') && atEnd() ? address : Optional.empty();
  }

  private Optional<String> bareAddrSpec() {
    Optional<String> address = addrSpec();
    return atEnd() ? address : Optional.empty();
  }

  private Optional<String> addrSpec() {
    skipComments(inBrackets);
    String local = quotedString();
    // No gap may follow quotes: a reader that stopped there would show what they hold.
    boolean quoted = !local.isEmpty();
    if (!quoted) {
      local = dotAtom();
      skipComments(true);
    }
    if (local.isEmpty() || hasEncodedWord(local) || !take('@')) {
      return Optional.empty();
    }
    if (!quoted) {
      skipComments(true);
    }
    String domain = dotAtom();
    skipComments(inBrackets);
    return domain.isEmpty() ? Optional.empty() : Optional.of(local + "@" + domain);
  }

  /** RFC 2047 section 5 forbids one in an address. Readers decode it, and show another address. */
  private static boolean hasEncodedWord(String local) {
    int start = local.indexOf("=?");
    return start >= 0 && local.indexOf("?=", start + 2) >= 0;
  }

  /** Returns a {@code dot-atom-text}, or nothing if a dot is out of place. */
  private String dotAtom() {
    String text = atoms();
    return ("." + text + ".").contains("..") ? "" : text;
  }

  /** Returns a run of {@code atext} and dots, which may be empty. */
  private String atoms() {
    int start = position;
    while (isAtomOrDot(peek())) {
      position++;
    }
    return value.substring(start, position);
  }

  private static boolean isAtomOrDot(int c) {
    return switch (c) {
      case '(', ')', '<', '>', '[', ']', ':', ';', '@', '\\', ',', '"' -> false;
      default -> c > ' ';
    };
  }

  /** Returns a string with its quotes. Where none starts, or it never ends, nothing is taken. */
  private String quotedString() {
    int start = position;
    if (peek() == '"') {
      for (int i = start + 1; i < value.length(); i += value.charAt(i) == '\\' ? 2 : 1) {
        if (value.charAt(i) == '"') {
          position = i + 1;
          break;
        }
      }
    }
    return value.substring(start, position);
  }

  /** Skips {@code CFWS}. It stops before a bad comment, whose bracket then fits no rule. */
  private void skipComments(boolean inAddress) {
    int depth = 0;
    boolean escaped = false;
    for (int i = position; i < value.length(); i++) {
      char c = value.charAt(i);
      if ((depth == 0 && c != '(' && !Text.isBlank(c))
          || (inAddress && MISREAD_IN_ADDRESS.indexOf(c) >= 0)) {
        return;
      }
      if (!escaped && (c == '(' || c == ')')) {
        depth += c == '(' ? 1 : -1;
      }
      escaped = !escaped && c == '\\';
      if (depth == 0) {
        position = i + 1;
      }
    }
  }

  private boolean atEnd() {
    skipComments(inBrackets);
    return peek() == END;
  }

  private boolean take(char wanted) {
    boolean found = peek() == wanted;
    position += found ? 1 : 0;
    return found;
  }

  private int peek() {
    return position < value.length() ? value.charAt(position) : END;
  }
}
