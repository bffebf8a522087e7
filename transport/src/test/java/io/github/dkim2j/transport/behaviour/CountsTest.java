package io.github.dkim2j.transport.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.mail.internet.MimeMessage;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CountsTest extends MailFixture {
  private static final List<String> ATTRIBUTES = List.of("Signed", "Unsigned", "Failed");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          | | 1 | 0 | 0
          mail.smtp.reportsuccess=true | | 1 | 0 | 0
          mail.dkim2.dkim2=false | | 1 | 0 | 0
          mail.dkim2.on-unsignable=send mail.smtp.from=a@relay.example | | 0 | 1 | 0
          mail.dkim2.on-unsignable=fail mail.smtp.from=a@relay.example | | 0 | 0 | 1
          | RCPT TO:<first | 0 | 0 | 1
          mail.smtp.sendpartial=true | RCPT TO:<first | 1 | 0 | 1
          """)
  void aSendOfSeveralCopiesIsCountedByHowItEnded(
      String settings, String refused, long signed, long unsigned, long failed) throws Exception {
    send(message());
    Stream.ofNullable(settings)
        .flatMap(line -> Stream.of(line.split(" ")))
        .map(setting -> setting.split("="))
        .forEach(parts -> properties.setProperty(parts[0], parts[1]));
    if (refused != null) {
      server.answering(refused, "550 unknown");
    }
    MimeMessage message = messageToFour();
    List<Long> before = counts();

    Throwable thrown = catchThrowable(() -> sendUnchecked(message));

    assertThat(counts())
        .as("after %s", thrown)
        .containsExactly(before.get(0) + signed, before.get(1) + unsigned, before.get(2) + failed);
  }

  @ParameterizedTest
  @CsvSource({
    "sign, app@example.com, SignedByDomain, example.com",
    "sign, a@other.example, UnsignedByReason, no-key",
    "sign, 'a@example.com, b@example.com', UnsignedByReason, bad-from",
    "observe, app@example.com, WouldSignByDomain, example.com",
    "observe, a@other.example, WouldNotSignByReason, no-key"
  })
  void sendsAreCountedByDomainOrByReason(String mode, String from, String table, String name)
      throws Exception {
    send(message());
    properties.setProperty("mail.dkim2.mode", mode);
    properties.setProperty("mail.dkim2.on-unsignable", "send");
    MimeMessage message = message();
    message.setHeader("From", from);
    long before = row(table, name);

    sendUnchecked(message);

    assertThat(row(table, name)).isEqualTo(before + 1);
  }

  private static long row(String table, String name) throws JMException {
    Object rows =
        ManagementFactory.getPlatformMBeanServer()
            .getAttribute(new ObjectName("io.github.dkim2j:type=Sends"), table);
    CompositeData row = ((TabularData) rows).get(new Object[] {name});
    return row == null ? 0 : (Long) row.get("value");
  }

  private static List<Long> counts() throws JMException {
    ObjectName bean = new ObjectName("io.github.dkim2j:type=Sends");
    List<Long> counts = new ArrayList<>();
    for (String attribute : ATTRIBUTES) {
      counts.add((Long) ManagementFactory.getPlatformMBeanServer().getAttribute(bean, attribute));
    }
    return counts;
  }
}
