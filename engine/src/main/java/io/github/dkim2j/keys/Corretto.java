package io.github.dkim2j.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.dkim2j.SigningKey;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Does RSA and Ed25519 with the native code of the Amazon Corretto Crypto Provider, if that is at
 * hand. It changes the speed alone: the portable code decides what is right.
 */
public final class Corretto {
  static final String NAME = "AmazonCorrettoCryptoProvider";

  // Never the context loader: cached keys would keep an undeployed application in memory.
  private static final Optional<Provider> ON_CLASS_PATH =
      load(Corretto.class.getClassLoader()).or(() -> load(ClassLoader.getSystemClassLoader()));

  private static final byte[] TRIAL = "dkim2j provider check".getBytes(US_ASCII);

  /** One way to sign with a key. */
  interface Signer {
    byte[] sign(byte[] data) throws GeneralSecurityException;
  }

  private Corretto() {}

  /**
   * Returns a faster signer if there is one that makes the very same signature, or else this one.
   */
  static Signer speedUp(Signer portable, String algorithm, Callable<PrivateKey> key) {
    try {
      Optional<Provider> provider = find();
      if (provider.isPresent()) {
        Signer faster = new SignaturePool(algorithm, provider.get(), key.call())::sign;
        return Arrays.equals(faster.sign(TRIAL), portable.sign(TRIAL)) ? faster : portable;
      }
    } catch (Exception | LinkageError e) {
      // Releases before 2.5 have no Ed25519, and neither has Java before 15.
    }
    return portable;
  }

  /**
   * Returns a check with the same verdicts. Corretto's equation for Ed25519 lacks the cofactor, and
   * so accepts a little less than Bouncy Castle's. The portable check has the last word on a
   * refusal.
   */
  static BiPredicate<byte[], byte[]> speedUpCheck(
      BiPredicate<byte[], byte[]> portable, String algorithm, Callable<PublicKey> key) {
    try {
      Optional<Provider> provider =
          find().filter(found -> found.getService("Signature", algorithm) != null);
      if (provider.isPresent()) {
        BiPredicate<byte[], byte[]> faster =
            new SignaturePool(algorithm, provider.get(), key.call())::confirms;
        return faster.or(portable);
      }
    } catch (Exception | LinkageError e) {
      // As for signing.
    }
    return portable;
  }

  /** Names the code that a key signs with. It is empty for an application's own key. */
  public static Optional<String> providerOf(SigningKey key) {
    return key instanceof HeldKey held
        ? Optional.of(held.handle().current().provider())
        : Optional.empty();
  }

  private static Optional<Provider> find() {
    return Optional.ofNullable(Security.getProvider(NAME)).or(() -> ON_CLASS_PATH);
  }

  private static Optional<Provider> load(@Nullable ClassLoader loader) {
    try {
      Class<?> type = Class.forName("com.amazon.corretto.crypto.provider." + NAME, true, loader);
      Provider provider = (Provider) type.getField("INSTANCE").get(null);
      boolean loaded = type.getMethod("getLoadingError").invoke(provider) == null;
      return loaded ? Optional.of(provider) : Optional.empty();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      return Optional.empty();
    }
  }
}
