package io.github.dkim2j.samples.springboot;

import io.github.dkim2j.transport.Dkim2Metrics;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;

/** Gives the counts of sends to Micrometer. Signing does not need this class. */
@Configuration(proxyBeanMethods = false)
class Monitoring {
  // snippet: micrometer
  @Bean
  Dkim2Metrics dkim2Metrics() {
    return new Dkim2Metrics();
  }

  // end snippet

  /** Prints what a longer-lived application would export. */
  @EventListener
  void show(ApplicationReadyEvent invoicesSent) {
    MeterRegistry registry = invoicesSent.getApplicationContext().getBean(MeterRegistry.class);
    registry.forEachMeter(
        meter -> {
          if (meter instanceof FunctionCounter counter
              && counter.getId().getName().startsWith("dkim2j.")
              && counter.count() > 0) {
            System.out.println(
                counter.getId().getName() + counter.getId().getTags() + " " + counter.count());
          }
        });
  }
}
