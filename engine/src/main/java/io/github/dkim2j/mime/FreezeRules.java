package io.github.dkim2j.mime;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Field;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * What freezing needs to know of a send.
 *
 * @param signed tells which fields of the message's own header a signature will cover
 * @param onFlaw is told why a signature would not last. If it returns, the flaw goes out as it is.
 */
public record FreezeRules(
    Predicate<Field> signed, Optional<Path> spoolDir, Consumer<String> onFlaw) {
  /** Refuses every flaw. */
  public static final FreezeRules STRICT =
      new FreezeRules(
          field -> true,
          Optional.empty(),
          flaw -> {
            throw new Dkim2Exception(flaw);
          });
}
