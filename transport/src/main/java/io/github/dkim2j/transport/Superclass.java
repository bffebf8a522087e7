package io.github.dkim2j.transport;

import jakarta.mail.Address;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.event.TransportEvent;
import jakarta.mail.event.TransportListener;
import java.io.OutputStream;
import java.util.Vector;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The mail library's own methods in one of our transports, past their overrides. */
record Superclass(
    Connecting protocolConnect,
    Sending sendMessage,
    Commanding sendCommand,
    Asking<Integer> readServerResponse,
    Supplier<String> getLastServerResponse,
    Asking<OutputStream> data,
    Consumer<Boolean> setConnected,
    BiConsumer<TransportEvent, Vector<TransportListener>> queueEvent) {

  interface Connecting {
    boolean run(@Nullable String host, int port, @Nullable String user, @Nullable String password)
        throws MessagingException;
  }

  interface Sending {
    void run(Message message, Address[] addresses) throws MessagingException;
  }

  interface Commanding {
    void run(String command) throws MessagingException;
  }

  interface Asking<T> {
    T run() throws MessagingException;
  }
}
