package io.github.dkim2j.settings;

import io.github.dkim2j.SigningKey;

/**
 * A key from the settings.
 *
 * @param prefix what its settings start with: {@code mail.dkim2.} or {@code mail.dkim2.keys.NAME.}
 * @param standby whether it waits for its record to be published, and signs nothing yet
 */
public record ConfiguredKey(String prefix, SigningKey key, boolean standby) {}
