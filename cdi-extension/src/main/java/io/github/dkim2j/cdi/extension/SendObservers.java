package io.github.dkim2j.cdi.extension;

import io.github.dkim2j.cdi.Dkim2;
import io.github.dkim2j.cdi.SendReport;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.inject.spi.BeanManager;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fires a report at the synchronous and the asynchronous observers. It never throws. */
final class SendObservers implements Consumer<SendReport> {
  private static final System.Logger LOG = System.getLogger("io.github.dkim2j");

  private final Event<SendReport> event;

  SendObservers(BeanManager manager, String name) {
    event = manager.getEvent().select(SendReport.class, Dkim2.Literal.of(name));
  }

  @Override
  public void accept(SendReport report) {
    shielded(() -> event.fire(report));
    shielded(() -> event.fireAsync(report).exceptionally(SendObservers::log));
  }

  private static void shielded(Runnable firing) {
    try {
      firing.run();
    } catch (Throwable e) {
      // Errors too: a caller who caught one would take delivered mail for failed, and send it
      // again.
      log(e);
    }
  }

  private static @Nullable SendReport log(Throwable failure) {
    LOG.log(
        System.Logger.Level.WARNING,
        "an observer of SendReport failed; the send is unaffected",
        failure);
    return null;
  }
}
