package io.github.dkim2j.transport.adapter;

import jakarta.mail.Address;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.util.List;
import java.util.stream.Stream;

/** Expands an RFC 5322 group into envelope recipients, as plain SMTP does. */
public final class AddressGroups {
  private AddressGroups() {}

  /** Returns the addresses with each group replaced by its members. */
  public static Address[] expand(Address[] addresses) {
    return Stream.of(addresses)
        .<Address>flatMap(
            address ->
                address instanceof InternetAddress internet
                    ? members(internet).stream()
                    : Stream.of(address))
        .toArray(Address[]::new);
  }

  /** Returns the members of a group. Any other address, a malformed group too, stands alone. */
  public static List<InternetAddress> members(InternetAddress address) {
    try {
      InternetAddress[] group = address.isGroup() ? address.getGroup(true) : null;
      return group != null ? List.of(group) : List.of(address);
    } catch (AddressException malformed) {
      return List.of(address);
    }
  }
}
