package io.github.dkim2j.cdi.sending;

import io.github.dkim2j.cdi.SendReport;
import io.github.dkim2j.cdi.SendReport.Outcome;
import io.github.dkim2j.transport.adapter.AddressGroups;
import io.github.dkim2j.transport.adapter.DeliveryEvent;
import jakarta.mail.Address;
import jakarta.mail.Message;
import jakarta.mail.Transport;
import jakarta.mail.event.TransportEvent;
import jakarta.mail.event.TransportListener;
import jakarta.mail.internet.InternetAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the transport's events into {@link SendReport}s. */
final class SendReporter implements TransportListener {
  private final String configuration;
  private final Consumer<SendReport> observers;
  private final UsedTransports connections;

  SendReporter(String configuration, Consumer<SendReport> observers, UsedTransports connections) {
    this.configuration = configuration;
    this.observers = observers;
    this.connections = connections;
  }

  @Override
  public void messageDelivered(TransportEvent event) {
    report(event);
  }

  @Override
  public void messageNotDelivered(TransportEvent event) {
    report(event);
  }

  @Override
  public void messagePartiallyDelivered(TransportEvent event) {
    report(event);
  }

  /** Reports a send that got no connection, and of which the transport therefore knows nothing. */
  void notConnected(Message message, Address[] recipients) {
    Map<String, Outcome> outcomes = new LinkedHashMap<>();
    add(outcomes, AddressGroups.expand(recipients), Outcome.UNSENT);
    observers.accept(new SendReport(configuration, message, outcomes));
  }

  /** Returns how many transactions the sends on a transport have begun. */
  int transactions(Transport transport) {
    return connections.transactions(transport);
  }

  private void report(TransportEvent event) {
    if (event.getSource() instanceof Transport transport) {
      connections.remember(
          transport, event instanceof DeliveryEvent split ? split.transactions() : 1);
    }
    Map<String, Outcome> outcomes = new LinkedHashMap<>();
    add(outcomes, event.getValidSentAddresses(), Outcome.SENT);
    add(outcomes, event.getValidUnsentAddresses(), Outcome.UNSENT);
    add(outcomes, event.getInvalidAddresses(), Outcome.INVALID);
    observers.accept(new SendReport(configuration, event.getMessage(), outcomes));
  }

  private static void add(
      Map<String, Outcome> outcomes, Address @Nullable [] addresses, Outcome outcome) {
    for (Address address : addresses == null ? new Address[0] : addresses) {
      outcomes.putIfAbsent(
          address instanceof InternetAddress internet
              ? Objects.toString(internet.getAddress(), "")
              : address.toString(),
          outcome);
    }
  }
}
