package io.github.dkim2j.transport.adapter;

import io.github.dkim2j.smtp.DeliveryStatus;
import jakarta.mail.Address;
import jakarta.mail.MessagingException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a send ended, in the mail library's terms. As there, a list that does not apply is null. */
@SuppressWarnings("ArrayRecordComponent")
record SendOutcome(
    Address @Nullable [] sent,
    Address @Nullable [] unsent,
    Address @Nullable [] invalid,
    Optional<MessagingException> failure,
    Optional<DeliveryStatus> report) {

  int sentCount() {
    return sent == null ? 0 : sent.length;
  }
}
