package io.github.dkim2j.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A certificate for localhost that {@code keytool} makes once in each test run. */
public final class TestTls {
  private static final String PASSWORD = "changeit";
  private static final SSLContext CONTEXT = create();

  private TestTls() {}

  /** Returns a context that presents the certificate and trusts it alone. */
  public static SSLContext context() {
    return CONTEXT;
  }

  /** Makes a key store with a new certificate. Its password is "changeit". */
  public static void writeStore(Path file) throws IOException {
    Jvm.run(
        List.of(
            Jvm.tool("keytool"),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=localhost",
            "-ext",
            "san=dns:localhost,ip:127.0.0.1",
            "-storetype",
            "PKCS12",
            "-keystore",
            file.toString(),
            "-storepass",
            PASSWORD));
  }

  private static SSLContext create() {
    try {
      Path folder = Files.createTempDirectory("tls");
      Path file = folder.resolve("server.p12");
      writeStore(file);
      KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
      Files.delete(file);
      Files.delete(folder);
      KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
      keys.init(store, PASSWORD.toCharArray());
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }
}
