package io.github.dkim2j.agent.java8;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Values that may be absent. */
public final class OptionalBackports {
  private OptionalBackports() {}

  @Backport(Optional.class)
  public static boolean isEmpty(Optional<?> optional) {
    return !optional.isPresent();
  }

  @Backport(OptionalInt.class)
  public static boolean isEmpty(OptionalInt optional) {
    return !optional.isPresent();
  }

  @Backport(OptionalLong.class)
  public static boolean isEmpty(OptionalLong optional) {
    return !optional.isPresent();
  }

  @Backport(Optional.class)
  public static <T> T orElseThrow(Optional<T> optional) {
    return optional.get();
  }

  @Backport(OptionalInt.class)
  public static int orElseThrow(OptionalInt optional) {
    return optional.getAsInt();
  }

  @Backport(OptionalLong.class)
  public static long orElseThrow(OptionalLong optional) {
    return optional.getAsLong();
  }

  @Backport(Optional.class)
  public static <T> Optional<T> or(Optional<T> optional, Supplier<Optional<T>> other) {
    return optional.isPresent() ? optional : requireNonNull(other.get());
  }

  @Backport(Optional.class)
  public static <T> Stream<T> stream(Optional<T> optional) {
    return optional.isPresent() ? Stream.of(optional.get()) : Stream.empty();
  }

  @Backport(Optional.class)
  public static <T> void ifPresentOrElse(
      Optional<T> optional, Consumer<T> action, Runnable otherwise) {
    if (optional.isPresent()) {
      action.accept(optional.get());
    } else {
      otherwise.run();
    }
  }

  @Backport(Objects.class)
  public static <T> T requireNonNullElse(@Nullable T value, T other) {
    return value != null ? value : requireNonNull(other);
  }

  @Backport(Objects.class)
  public static <T> T requireNonNullElseGet(@Nullable T value, Supplier<T> other) {
    return value != null ? value : requireNonNull(other.get());
  }
}
