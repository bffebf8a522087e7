package io.github.dkim2j.agent.java8;

import static java.util.Objects.requireNonNull;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Unmodifiable collections. Unlike the JDK's, they answer a search for null without throwing. */
public final class CollectionBackports {
  private CollectionBackports() {}

  @Backport(value = List.class, name = "of")
  public static List<Object> list(Object[] elements) {
    return listCopy(Arrays.asList(elements));
  }

  @Backport(value = List.class, name = "copyOf")
  public static <E> List<E> listCopy(Collection<E> elements) {
    List<E> copy = new ArrayList<>(elements);
    copy.forEach(Objects::requireNonNull);
    return Collections.unmodifiableList(copy);
  }

  @Backport(value = Set.class, name = "of")
  public static Set<Object> set(Object[] elements) {
    Set<Object> set = setCopy(Arrays.asList(elements));
    if (set.size() < elements.length) {
      throw new IllegalArgumentException("duplicate element");
    }
    return set;
  }

  @Backport(value = Set.class, name = "copyOf")
  public static <E> Set<E> setCopy(Collection<E> elements) {
    return Collections.unmodifiableSet(new LinkedHashSet<>(listCopy(elements)));
  }

  @Backport(value = Map.class, name = "of")
  public static Map<Object, Object> map(Object[] keysAndValues) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      if (map.put(requireNonNull(keysAndValues[i]), requireNonNull(keysAndValues[i + 1])) != null) {
        throw new IllegalArgumentException("duplicate key");
      }
    }
    return Collections.unmodifiableMap(map);
  }

  @Backport(Map.class)
  public static Map<Object, Object> ofEntries(Map.Entry<?, ?>[] entries) {
    return map(
        Stream.of(entries).flatMap(entry -> Stream.of(entry.getKey(), entry.getValue())).toArray());
  }

  @Backport(value = Map.class, name = "copyOf")
  public static Map<Object, Object> mapCopy(Map<?, ?> map) {
    return ofEntries(map.entrySet().toArray(new Map.Entry<?, ?>[0]));
  }

  @Backport(Map.class)
  public static <K, V> Map.Entry<K, V> entry(K key, V value) {
    return new AbstractMap.SimpleImmutableEntry<>(requireNonNull(key), requireNonNull(value));
  }

  @Backport(Collection.class)
  public static <T> T[] toArray(Collection<?> elements, IntFunction<T[]> generator) {
    return elements.toArray(generator.apply(0));
  }
}
