package io.github.dkim2j.agent;

import io.github.dkim2j.agent.java8.Backport;
import io.github.dkim2j.agent.lowering.Backporting;
import io.github.dkim2j.agent.lowering.Desugaring;
import java.security.KeyPairGenerator;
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

    /** The provider is not registered, so the agent has to do without the JDK's Ed25519. */
    @Backport(KeyPairGenerator.class)
    public static KeyPairGenerator getInstance(String algorithm) throws NoSuchAlgorithmException {
      return KeyPairGenerator.getInstance(algorithm, new BouncyCastleProvider());
    }
  }
}
