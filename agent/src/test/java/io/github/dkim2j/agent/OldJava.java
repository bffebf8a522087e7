package io.github.dkim2j.agent;

import io.github.dkim2j.agent.java8.Backport;
import io.github.dkim2j.agent.lowering.Backporting;
import io.github.dkim2j.agent.lowering.Desugaring;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.TreeMap;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** Lowers the tests' own classes as the build lowers the agent's, so that Java 8 can run them. */
public final class OldJava {
  private OldJava() {}

  /** Takes the entries of a jar, and returns those of one for Java 8. */
  static Map<String, byte[]> lower(Map<String, byte[]> entries) {
    Map<String, byte[]> all = new TreeMap<>(entries);
    all.putAll(
        ClassPath.read(ClassPath.TARGET.resolve("classes"), "io/github/dkim2j/agent/java8/"));
    all.keySet().removeIf(name -> name.endsWith("-info.class"));
    Map<String, byte[]> classes = new TreeMap<>(all);
    classes.keySet().removeIf(name -> !name.endsWith(".class"));
    all.putAll(Backporting.apply(Desugaring.apply(classes)));
    return all;
  }

  /** What the behaviour tests need and the agent does not. */
  public static final class TestBackports {
    private TestBackports() {}

    @Backport(value = KeyStore.class, name = "getInstance")
    public static KeyStore open(File file, char[] password)
        throws IOException, GeneralSecurityException {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(new ByteArrayInputStream(Files.readAllBytes(file.toPath())), password);
      return store;
    }

    /** The provider is not registered, so the agent has to do without the JDK's Ed25519. */
    @Backport(KeyPairGenerator.class)
    public static KeyPairGenerator getInstance(String algorithm) throws NoSuchAlgorithmException {
      return KeyPairGenerator.getInstance(algorithm, new BouncyCastleProvider());
    }
  }
}
