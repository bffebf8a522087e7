package io.github.dkim2j.transport.adapter;

import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.util.List;

/** Expands an RFC 5322 group into envelope recipients, as plain SMTP does. */
public final class AddressGroups {
  private AddressGroups() {}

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
