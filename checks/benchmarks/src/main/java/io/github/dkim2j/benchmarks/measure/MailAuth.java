package io.github.dkim2j.benchmarks.measure;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.dkim2j.benchmarks.workload.Fixtures;
import io.github.dkim2j.testkit.Jvm;
import io.github.dkim2j.testkit.TestKey;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.List;

/**
 * The Rust crate mail-auth, through the program of the interoperability checks. That program fails
 * unless what it signed verifies.
 *
 * @param operation {@code sign} or {@code verify}
 */
public record MailAuth(String operation, Path message) implements Measurement {

  private static final String SECONDS = "0.1";

  @Override
  public Sampler start() throws IOException, InterruptedException, UnavailableException {
    String key = Fixtures.pem(TestKey.ED25519).toString();
    List<String> command =
        List.of(program(), "bench", message.toString(), key, Fixtures.FROM, Fixtures.TO, SECONDS);
    return () -> Programs.nanoseconds(operation, Jvm.run(command));
  }

  /** Builds the program if it is out of date, which takes minutes the first time. */
  private static String program() throws IOException, InterruptedException, UnavailableException {
    try {
      Jvm.run(List.of("cargo", "--version"));
    } catch (IOException e) {
      throw new UnavailableException("mail-auth needs cargo");
    }
    Path script = Fixtures.ROOT.resolve("checks/interop/peers/mail-auth/build");
    Process build =
        new ProcessBuilder("sh", script.toString()).redirectError(Redirect.INHERIT).start();
    String path = new String(build.getInputStream().readAllBytes(), UTF_8).strip();
    if (build.waitFor() != 0) {
      throw new UnavailableException("mail-auth did not build");
    }
    return path;
  }
}
