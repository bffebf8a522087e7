package io.github.dkim2j.agent.java8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Streams and their collectors. */
public final class StreamBackports {
  private StreamBackports() {}

  @Backport(Stream.class)
  public static List<Object> toList(Stream<?> stream) {
    return Collections.unmodifiableList(Arrays.asList(stream.toArray()));
  }

  @Backport(Stream.class)
  public static <T> Stream<T> ofNullable(@Nullable T value) {
    return value == null ? Stream.empty() : Stream.of(value);
  }

  @Backport(Stream.class)
  public static <T> Stream<T> takeWhile(Stream<T> stream, Predicate<T> condition) {
    Iterator<T> source = stream.iterator();
    Spliterator<T> taken =
        new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED) {
          private boolean taking = true;

          @Override
          public boolean tryAdvance(Consumer<? super T> action) {
            if (!taking || !source.hasNext()) {
              return false;
            }
            T next = source.next();
            taking = condition.test(next);
            if (taking) {
              action.accept(next);
            }
            return taking;
          }
        };
    return StreamSupport.stream(taken, false).onClose(stream::close);
  }

  @Backport(Stream.class)
  public static <T> Stream<T> dropWhile(Stream<T> stream, Predicate<T> condition) {
    boolean[] passing = {false};
    return stream
        .sequential()
        .filter(
            next -> {
              passing[0] = passing[0] || !condition.test(next);
              return passing[0];
            });
  }

  /** Java 8's endless form may work one element ahead, which would be one past the last. */
  @Backport(Stream.class)
  public static <T> Stream<T> iterate(T seed, Predicate<T> condition, UnaryOperator<T> step) {
    List<T> last = new ArrayList<>();
    Supplier<T> next =
        () -> {
          last.add(last.isEmpty() ? seed : step.apply(last.remove(0)));
          return last.get(0);
        };
    return takeWhile(Stream.generate(next), condition);
  }

  @Backport(IntStream.class)
  public static IntStream iterate(int seed, IntPredicate condition, IntUnaryOperator step) {
    return StreamBackports.<Integer>iterate(
            Integer.valueOf(seed), (Predicate<Integer>) condition::test, step::applyAsInt)
        .mapToInt(Integer::intValue);
  }

  @Backport(Predicate.class)
  public static <T> Predicate<T> not(Predicate<T> condition) {
    return condition.negate();
  }

  @Backport(Collectors.class)
  public static <T> Collector<T, ?, List<T>> toUnmodifiableList() {
    return Collectors.collectingAndThen(Collectors.<T>toList(), CollectionBackports::listCopy);
  }

  @Backport(Collectors.class)
  public static <T> Collector<T, ?, Set<T>> toUnmodifiableSet() {
    return Collectors.collectingAndThen(Collectors.<T>toList(), CollectionBackports::setCopy);
  }

  @Backport(Collectors.class)
  public static <T, K, V> Collector<T, ?, Map<Object, Object>> toUnmodifiableMap(
      Function<T, K> key, Function<T, V> value) {
    return Collectors.collectingAndThen(Collectors.toMap(key, value), CollectionBackports::mapCopy);
  }
}
