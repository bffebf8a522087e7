package io.github.dkim2j.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.dkim2j.message.Digests;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The keys that this process has parsed, the least recently used leaving first. Entries hold only
 * the JDK's and this library's classes, and are filed under hashes rather than secrets.
 */
final class PrivateKeyCache {
  static final int CAPACITY = 1024;

  private static final Map<String, KeyHandle> KEYS = new LinkedHashMap<>(16, 0.75f, true);

  private PrivateKeyCache() {}

  static KeyHandle content(
      byte[] content, char[] password, @Nullable String alias, Supplier<String> subject) {
    return get(
        id('c', content, password, alias),
        () -> KeyDecoder.decode(content, password, alias),
        subject);
  }

  static KeyHandle file(
      Path file, char[] password, @Nullable String alias, Supplier<String> subject) {
    return get(
        // A path is no secret, and hashing would start the JCA before the agent's application.
        password.length == 0 && alias == null
            ? "p" + file
            : id('f', file.toString().getBytes(UTF_8), password, alias),
        () -> new KeyFile(file, password, alias),
        subject);
  }

  private static KeyHandle get(String id, Supplier<KeyHandle> loader, Supplier<String> subject) {
    synchronized (KEYS) {
      KeyHandle known = KEYS.get(id);
      if (known != null) {
        return known;
      }
    }
    try {
      // Outside the lock: a slow key derivation must not hold up other senders.
      return remember(id, loader.get());
    } catch (KeyFault fault) {
      throw fault.about(subject.get());
    }
  }

  private static KeyHandle remember(String id, KeyHandle loaded) {
    synchronized (KEYS) {
      KeyHandle handle = KEYS.computeIfAbsent(id, unused -> loaded);
      if (KEYS.size() > CAPACITY) {
        KEYS.remove(KEYS.keySet().iterator().next());
      }
      return handle;
    }
  }

  private static String id(char kind, byte[] source, char[] password, @Nullable String alias) {
    MessageDigest digest = Digests.sha256();
    digest.update(
        (source.length + ":" + password.length + ":" + new String(password)).getBytes(UTF_8));
    return kind
        + new String(digest.digest(source), ISO_8859_1)
        + (alias == null ? "" : "#" + alias);
  }
}
