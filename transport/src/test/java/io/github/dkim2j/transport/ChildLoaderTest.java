package io.github.dkim2j.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.dkim2j.Dkim2Signer;
import jakarta.activation.DataHandler;
import jakarta.mail.Session;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Properties;
import java.util.stream.Stream;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.junit.jupiter.api.Test;

/** The mail library lies in a server's class loader, and dkim2j in an application's below it. */
class ChildLoaderTest {
  private static URLClassLoader loader(ClassLoader parent, Class<?>... members) {
    return new URLClassLoader(
        Stream.of(members)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new),
        parent);
  }

  /** Makes a Session under one context class loader, and asks it for smtp under another. */
  private static String transport(ClassLoader making, ClassLoader asking, Properties properties)
      throws ReflectiveOperationException {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try {
      thread.setContextClassLoader(making);
      Class<?> type = making.loadClass(Session.class.getName());
      Object session = type.getMethod("getInstance", Properties.class).invoke(null, properties);
      thread.setContextClassLoader(asking);
      return type.getMethod("getTransport", String.class)
          .invoke(session, "smtp")
          .getClass()
          .getName();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  @Test
  void aSessionThatLeavesTheApplicationFailsAloudUnlessItNamesAngus() throws Exception {
    try (URLClassLoader server =
            loader(
                ClassLoader.getPlatformClassLoader(),
                Session.class,
                SMTPTransport.class,
                DataHandler.class);
        URLClassLoader application = loader(server, SmtpStandIn.class, Dkim2Signer.class)) {
      Properties properties = new Properties();
      String angus = SMTPTransport.class.getName();
      assertThat(transport(application, application, properties))
          .isEqualTo(SmtpStandIn.class.getName());
      assertThat(transport(server, application, properties)).isEqualTo(angus);
      assertThatThrownBy(() -> transport(application, server, properties))
          .cause()
          .hasToString("jakarta.mail.NoSuchProviderException: smtp");

      properties.setProperty("mail.smtp.class", angus);
      assertThat(transport(application, server, properties)).isEqualTo(angus);
    }
  }
}
