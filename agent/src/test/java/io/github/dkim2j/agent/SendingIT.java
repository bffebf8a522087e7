package io.github.dkim2j.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.agent.applications.NamelessLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SendingIT extends AgentFixture {
  private static final MailLibrary OLDEST = MailLibrary.JAVAX_1_4_7;

  @Test
  void aSenderWithNoKeyIsSentWithOneWarningAndAllSendsAreCounted() throws Exception {
    server.answering("MAIL FROM:<refused", "550 no");
    Run run =
        mailer(
            OLDEST,
            SEND,
            "send:a@other.example",
            "send:b@other.example",
            "send:refused@example.com",
            "counts");

    assertThat(run.lines())
        .filteredOn(line -> line.startsWith("WARNING"))
        .singleElement()
        .asString()
        .contains("sent unsigned", "other.example");
    assertThat(server.received().subList(2, 6))
        .allSatisfy(copy -> assertThat(copy.header()).doesNotContain("DKIM"));
    assertThat(run.output())
        .contains("caught com.sun.mail.smtp.SMTPSendFailedException: 550 no")
        .contains("io.github.dkim2j:type=Sends [Signed = 1, Unsigned = 2, Failed = 1]");
  }

  @Test
  void onUnsignableFailRefusesSuchMail() throws Exception {
    addSetting("mail.dkim2.on-unsignable=fail");
    assertThat(mailer(OLDEST, "send:a@other.example").output())
        .contains(
            "other domains is refused", "caught javax.mail.SendFailedException", "no key fits");
    assertThat(server.received()).isEmpty();
  }

  @Test
  void aSessionsOwnSettingsLieOverTheFile() throws Exception {
    addSetting("mail.dkim2.nonce=from-the-file");
    Run run =
        mailer(
            OLDEST, SEND, "mail.dkim2.nonce=from-the-session", SEND, "mail.dkim2.spilt=each", SEND);

    assertSigned(server, 2);
    assertThat(server.received().get(0).header()).contains("from-the-file");
    assertThat(server.received().get(2).header()).contains("from-the-session");
    assertThat(run.output())
        .contains("caught javax.mail.MessagingException: unknown setting mail.dkim2.spilt");
  }

  @Test
  void aSubclassThatCallsSuperIsSigned() throws Exception {
    assertThat(mailer(OLDEST, "subclass:app@example.com").output()).contains("audit: 250");
    assertSigned(server, 1);
    assertThat(server.received().get(0).fields("Subject")).containsExactly("Audited");
  }

  @Test
  void withDkim2SmtpAsWellAMessageIsSignedOnce() throws Exception {
    List<Path> classPath = new ArrayList<>(MailLibrary.ANGUS_2_0_5.withApplications(folder));
    classPath.addAll(ClassPath.transport());
    // After this reply, dkim2smtp drops its connection by way of the instrumented method.
    server.answering("MAIL FROM:<dropped", "421 closing");
    Run run =
        mailer(
                classPath,
                SEND,
                "protocol=dkim2smtp",
                "mail.dkim2.domain=example.com",
                "mail.dkim2.selector=ed",
                "mail.dkim2.key=" + folder.resolve("ed.pem"),
                SEND,
                SEND,
                "send:dropped@example.com",
                "counts")
            .succeeded();

    assertSigned(server, 3);
    assertThat(server.commands()).last().asString().startsWith("MAIL FROM:<dropped");
    assertThat(run.lines())
        .contains(
            "io.github.dkim2j:type=Sends [Signed = 1, Unsigned = 0, Failed = 0]",
            "io.github.dkim2j:type=Sends,copy=2 [Signed = 2, Unsigned = 0, Failed = 1]");
  }

  @Test
  void besideOurJarTheAgentsKeysStillServeAndAnObservedSendIsLeftAlone() throws Exception {
    List<Path> classPath = new ArrayList<>(MailLibrary.ANGUS_2_0_5.withApplications(folder));
    classPath.addAll(ClassPath.transport());

    // The setting would switch our smtp provider on, which has no key here.
    mailer(classPath, "mail.dkim2.on-unsignable=fail", SEND).succeeded();
    assertSigned(server, 1);

    server.reset();
    Run run =
        mailer(classPath, "protocol=dkim2smtp", "mail.dkim2.mode=observe", SEND, "counts")
            .succeeded();
    assertThat(server.received())
        .singleElement()
        .satisfies(copy -> assertThat(copy.header()).doesNotContain("DKIM"));
    assertThat(run.lines()).filteredOn(line -> line.contains("type=Sends")).hasSize(1);
  }

  @Test
  void theApplicationCannotSeeTheAgentsLibraries() throws Exception {
    Run run =
        mailer(
            OLDEST,
            SEND,
            "show:net.bytebuddy.ByteBuddy",
            "show:org.bouncycastle.asn1.ASN1Sequence",
            "show:org.xbill.DNS.Name",
            "show:io.github.dkim2j.Envelope");
    assertThat(run.lines()).filteredOn(line -> line.endsWith(" is absent")).hasSize(4);
    assertThat(ClassPath.readJar(JAR).keySet())
        .filteredOn(name -> !name.matches("private/.*\\.data|META-INF/licenses/.*"))
        .containsExactly(
            "META-INF/MANIFEST.MF",
            "io/github/dkim2j/agent/Agent.class",
            "io/github/dkim2j/agent/PrivateLoader.class");
  }

  @Test
  void theApplicationsOwnOldCopiesOfThemDoNotDisturbTheAgent() throws Exception {
    List<Path> classPath = new ArrayList<>(ClassPath.libraries("rivals"));
    classPath.addAll(OLDEST.withApplications(folder));
    Run run =
        mailer(
                classPath,
                "show:net.bytebuddy.ByteBuddy",
                SEND,
                "show:org.bouncycastle.asn1.ASN1Sequence",
                "show:org.xbill.DNS.Name")
            .succeeded();
    assertThat(run.lines()).filteredOn(line -> line.contains("/rivals/")).hasSize(3);
    assertSigned(server, 1);
  }

  @Test
  void aRuntimeWithoutJmxStillSigns() throws Exception {
    String classPath = ClassPath.join(MailLibrary.ANGUS_2_0_5.withApplications(folder));
    Run run =
        java(
            agent(),
            "--limit-modules=java.instrument,java.logging,java.xml,java.security.sasl",
            "-cp",
            classPath,
            MAILER,
            port(),
            SEND);
    assertThat(run.lines()).containsExactly(GREETING, "sent");
    assertSigned(server, 1);
  }

  @Test
  void aTransportThatAnEarlierAgentLoadedIsSigned() throws Exception {
    String manifest =
        "Manifest-Version: 1.0\nPremain-Class: io.github.dkim2j.agent.applications.EarlierAgent\n";
    Path earlier =
        ClassPath.writeJar(
            folder.resolve("earlier.jar"),
            Map.of("META-INF/MANIFEST.MF", manifest.getBytes(UTF_8)));
    Run run =
        java(
            "-javaagent:" + earlier,
            agent(),
            "-cp",
            ClassPath.join(OLDEST.withApplications(folder)),
            MAILER,
            port(),
            SEND);
    assertThat(run.lines())
        .containsExactly("loaded com.sun.mail.smtp.SMTPTransport", GREETING, "sent");
    assertSigned(server, 1);
  }

  @Test
  void aLoaderThatDoesNotNameItsClassesIsNoWayRound() throws Exception {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                agent(), "-cp", ClassPath.TEST_CLASSES.toString(), NamelessLoader.class.getName()));
    arguments.addAll(
        List.of(ClassPath.join(OLDEST.withApplications(folder)), MAILER, port(), SEND));
    assertThat(java(arguments.toArray(String[]::new)).lines()).containsExactly(GREETING, "sent");
    assertSigned(server, 1);
  }

  @Test
  void aLibraryThatWasMovedToAnotherPackageIsSigned() throws Exception {
    List<Path> classPath = new ArrayList<>(OLDEST.withApplications(folder));
    Map<String, byte[]> moved =
        OLDEST.renamed("com/sun/mail/smtp/", "com/sun/mail/smtp/", "shaded/smtp/");
    moved.put(
        "META-INF/javamail.providers",
        "protocol=smtp; type=transport; class=shaded.smtp.SMTPTransport;".getBytes(UTF_8));
    classPath.add(ClassPath.writeJar(folder.resolve("moved.jar"), moved));
    server.answering("MAIL FROM:<refused", "550 no");

    assertThat(mailer(classPath, SEND, "send:refused@example.com").output())
        .contains("caught shaded.smtp.SMTPSendFailedException");
    assertSigned(server, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "sendMessage, cannot be instrumented, ClassFormatError",
    "notificationDone, NoSuchFieldException: notificationDone, caught javax.mail.MessagingException: dkim2j agent"
  })
  void aLibraryThatCannotBeMadeToSignIsReportedAndSendsNothing(
      String member, String cause, String failure) throws Exception {
    List<Path> classPath = new ArrayList<>(OLDEST.withApplications(folder));
    classPath.add(
        0,
        ClassPath.writeJar(
            folder.resolve("odd.jar"), OLDEST.renamed(OLDEST.transportPath(), member, "other")));

    Run run = mailer(classPath, SEND);

    assertThat(run.lines().get(1))
        .startsWith("dkim2j agent: ERROR: com.sun.mail.smtp.SMTPTransport")
        .contains(cause);
    assertThat(run.output()).contains(failure);
    assertThat(server.commands()).noneMatch(command -> command.startsWith("MAIL"));
  }
}
