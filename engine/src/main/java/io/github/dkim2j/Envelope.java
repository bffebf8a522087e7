package io.github.dkim2j;

import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.message.Text;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The SMTP envelope of one transaction: MAIL FROM and each RCPT TO. Immutable.
 *
 * <p>Addresses are accepted with or without angle brackets. They are returned without, and with
 * their domains in lower-case A-labels. The null sender is {@code ""} or {@code "<>"}.
 */
public final class Envelope {
  private final String mailFrom;
  private final String mailParameters;
  private final List<String> recipients;
  private final Map<String, String> parameters;

  private Envelope(
      String mailFrom,
      String mailParameters,
      List<String> recipients,
      Map<String, String> parameters) {
    this.mailParameters = mailParameters;
    this.mailFrom = mailFrom;
    this.recipients = recipients;
    this.parameters = parameters;
  }

  /**
   * Makes an envelope. A recipient that is given twice is kept once.
   *
   * @throws IllegalArgumentException if an address is malformed or there is no recipient
   */
  public static Envelope of(String mailFrom, String... recipients) {
    return of(mailFrom, List.of(recipients));
  }

  /** As {@link #of(String, String...)}. */
  public static Envelope of(String mailFrom, Collection<String> recipients) {
    if (recipients.isEmpty()) {
      throw new IllegalArgumentException("an envelope needs at least one recipient");
    }
    return of(Mailbox.sender(mailFrom), recipients.stream().map(Mailbox::of).toList());
  }

  static Envelope of(Mailbox mailFrom, List<Mailbox> recipients) {
    return new Envelope(
        mailFrom.address(),
        "",
        recipients.stream().map(Mailbox::address).distinct().toList(),
        Map.of());
  }

  /**
   * Returns this envelope with the ESMTP parameters that came with its recipients.
   *
   * @param parameters for each recipient that had any, the text after its address in RCPT TO, such
   *     as {@code "NOTIFY=NEVER DKIM2RCPT=i=1;s=sel;b=..."}
   * @throws IllegalArgumentException if a key is not one of the recipients
   */
  public Envelope withParameters(Map<String, String> parameters) {
    Set<String> known = new HashSet<>(recipients);
    Map<String, String> checked = new HashMap<>();
    parameters.forEach(
        (recipient, text) -> {
          String address = Mailbox.of(recipient).address();
          if (!known.contains(address)) {
            throw new IllegalArgumentException(
                Text.quote(address) + " has parameters but is not a recipient");
          }
          checked.put(address, text);
        });
    return new Envelope(mailFrom, mailParameters, recipients, Map.copyOf(checked));
  }

  /**
   * Returns this envelope with the ESMTP parameters that came with its sender. Only a {@link
   * Bounce} reads them.
   *
   * @param parameters the text after the address in MAIL FROM, such as {@code "RET=HDRS ENVID=17"}
   */
  public Envelope withMailParameters(String parameters) {
    return new Envelope(
        mailFrom, Objects.requireNonNull(parameters, "parameters"), recipients, this.parameters);
  }

  /** Returns the ESMTP parameters of MAIL FROM, which may be empty. */
  public String mailParameters() {
    return mailParameters;
  }

  /** Returns the sender's address, which is empty for a bounce. */
  public String mailFrom() {
    return mailFrom;
  }

  public List<String> recipients() {
    return recipients;
  }

  /** Returns the ESMTP parameters of each recipient that has any. */
  public Map<String, String> parameters() {
    return parameters;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Envelope that
        && mailFrom.equals(that.mailFrom)
        && mailParameters.equals(that.mailParameters)
        && recipients.equals(that.recipients)
        && parameters.equals(that.parameters);
  }

  @Override
  public int hashCode() {
    return Objects.hash(mailFrom, mailParameters, recipients, parameters);
  }

  @Override
  public String toString() {
    return "<" + mailFrom + "> -> <" + String.join(">, <", recipients) + ">";
  }
}
