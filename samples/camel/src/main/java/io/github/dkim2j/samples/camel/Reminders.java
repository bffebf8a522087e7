package io.github.dkim2j.samples.camel;

import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/** Mails a reminder to each address on the command line, with a hidden copy for the archive. */
public final class Reminders extends RouteBuilder {
  @Override
  public void configure() {
    from("direct:reminders")
        .setHeader("From", constant("billing@example.com"))
        .setHeader("To", body())
        .setHeader("Bcc", constant("archive@example.com"))
        .setHeader("Subject", constant("Your invoice"))
        .setBody(constant("12 EUR were due last Friday."))
        .to("{{mail.endpoint}}");
  }

  public static void main(String[] customers) throws Exception {
    Main camel = new Main();
    camel.configure().addRoutesBuilder(new Reminders());
    camel.start();
    try {
      for (String customer : customers) {
        camel.getCamelTemplate().sendBody("direct:reminders", customer);
      }
    } finally {
      camel.stop();
    }
  }
}
