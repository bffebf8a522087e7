package io.github.dkim2j.chain;

import io.github.dkim2j.keys.PublishedKey;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keys that have been decoded, by the text of their record. DNS is still asked each time, so a
 * replaced or revoked key is never served from here.
 */
public final class PublicKeyCache {
  private static final int MAX_KEYS = 256;
  private static final int MAX_RECORD = 3000;

  private final Map<String, PublishedKey> keys = new ConcurrentHashMap<>();

  Optional<PublishedKey> get(String record) {
    return Optional.ofNullable(keys.get(record));
  }

  void put(String record, PublishedKey key) {
    if (record.length() <= MAX_RECORD) {
      // Decoding is cheap enough that starting afresh beats a lock on every read.
      if (keys.size() >= MAX_KEYS) {
        keys.clear();
      }
      keys.put(record, key);
    }
  }
}
