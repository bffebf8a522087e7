package io.github.dkim2j.cli.send;

import io.github.dkim2j.cli.options.HostPort;
import io.github.dkim2j.cli.terminal.Failure;
import io.github.dkim2j.cli.terminal.Json;
import io.github.dkim2j.cli.terminal.Terminal;
import io.github.dkim2j.message.SavedText;
import io.github.dkim2j.message.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which server gets the mail, and how. What is not given here comes from {@code mail.smtp.*}. */
final class RelayOptions {
  private static final String PASSWORD_VARIABLE = "DKIM2J_SMTP_PASSWORD";
  private static final int SMTP_PORT = 25;
  private static final int SUBMISSION_PORT = 587;
  private static final int TLS_PORT = 465;

  enum Tls {
    STARTTLS,
    IMPLICIT,
    NONE;

    @Override
    public String toString() {
      return Json.word(this);
    }
  }

  @Option(
      names = "--server",
      paramLabel = "HOST[:PORT]",
      description =
          "The SMTP server. Default: mail.smtp.host. The port is 465 for implicit TLS, 587 with a user, or else 25.")
  @Nullable HostPort server;

  @Option(
      names = "--tls",
      paramLabel = "MODE",
      description =
          "One of ${COMPLETION-CANDIDATES}. Default: implicit on port 465, none on loopback, or else starttls, which is then required.")
  @Nullable Tls tls;

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description =
          "Log in as this user. The password comes from --password-file, "
              + PASSWORD_VARIABLE
              + ", mail.smtp.password or a prompt.")
  @Nullable String user;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Read the password from the first line of this file.")
  @Nullable Path passwordFile;

  /** Completes the settings, and returns the server to connect to. */
  Relay relay(SmtpSettings settings, Terminal terminal) {
    HostPort address = address(settings);
    Optional<String> login = Optional.ofNullable(user).or(() -> settings.getGeneral("user"));
    Tls mode = tls != null ? tls : usualTls(address, settings);
    if (login.isEmpty() && passwordFile != null) {
      throw Failure.usage("--password-file needs --user");
    }
    if (login.isPresent() && mode == Tls.NONE && !address.isLoopback()) {
      throw Failure.usage(
          "a password never goes to another machine without TLS: leave out --tls none");
    }
    configure(settings, mode, address);
    int usualPort =
        mode == Tls.IMPLICIT ? TLS_PORT : login.isPresent() ? SUBMISSION_PORT : SMTP_PORT;
    return new Relay(
        settings,
        new HostPort(address.host(), address.port().or(() -> Optional.of(usualPort))),
        login.orElse(null),
        login.map(name -> password(name, settings, terminal)).orElse(null));
  }

  private HostPort address(SmtpSettings settings) {
    if (server != null) {
      return server;
    }
    String host =
        settings
            .getGeneral("host")
            .orElseThrow(
                () ->
                    Failure.usage(
                        "name the SMTP server with --server HOST[:PORT], or set mail.smtp.host"));
    try {
      HostPort configured = HostPort.parse(host);
      return settings
          .get("port")
          .map(port -> HostPort.parse(configured + ":" + port))
          .orElse(configured);
    } catch (IllegalArgumentException e) {
      throw Failure.usage(
          "mail.smtp.host must be a host name or address, and mail.smtp.port a port number");
    }
  }

  private static Tls usualTls(HostPort address, SmtpSettings settings) {
    if (settings.asksForImplicitTls() || address.port().equals(Optional.of(TLS_PORT))) {
      return Tls.IMPLICIT;
    }
    return address.isLoopback() ? Tls.NONE : Tls.STARTTLS;
  }

  /** Only ever adds to the security that the settings ask for. */
  private static void configure(SmtpSettings settings, Tls mode, HostPort address) {
    if (mode == Tls.IMPLICIT) {
      settings.set("ssl.enable", "true");
    } else if (mode == Tls.STARTTLS) {
      settings.set("starttls.enable", "true");
      settings.set("starttls.required", "true");
    }
    settings.setDefault("ssl.checkserveridentity", "true");
    // Jakarta Mail would wait for ever. RFC 5321 section 4.5.3.2 gives the last reply ten minutes.
    settings.setDefault("connectiontimeout", "30000");
    settings.setDefault("timeout", "600000");
    settings.setDefault("writetimeout", "180000");
    if (address.isLoopback()) {
      // Spares the DNS query for this machine's own name.
      settings.setDefault("localhost", "localhost");
    }
  }

  private String password(String name, SmtpSettings settings, Terminal terminal) {
    return Optional.ofNullable(passwordFile)
        .map(RelayOptions::firstLine)
        .or(
            () ->
                Optional.ofNullable(terminal.environment().get(PASSWORD_VARIABLE))
                    .filter(value -> !value.isEmpty()))
        .or(() -> settings.get("password"))
        .or(() -> terminal.askSecret("Password for " + name + ": "))
        .orElseThrow(
            () ->
                Failure.usage(
                    "there is no password for "
                        + Text.quote(name)
                        + ": set "
                        + PASSWORD_VARIABLE
                        + ", or give --password-file"));
  }

  /** An error does not name the file, in case the password was typed in its place. */
  private static String firstLine(Path file) {
    try {
      return SavedText.decode(Files.readAllBytes(file))
          .lines()
          .findFirst()
          .orElseThrow(() -> Failure.usage("the password file is empty"));
    } catch (IOException e) {
      throw Failure.usage("cannot read the password file: " + Failure.explain(e));
    }
  }
}
