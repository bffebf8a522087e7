package io.github.dkim2j.agent.java8;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.Collector;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Calls each backport and the JDK's own method with every combination of some arguments. */
class BackportsTest {
  @TempDir static Path folder;

  static Stream<Named<Method>> backports() {
    return Stream.of(
            ArrayBackports.class,
            CollectionBackports.class,
            IoBackports.class,
            NumberBackports.class,
            OptionalBackports.class,
            RuntimeBackports.class,
            StreamBackports.class,
            TextBackports.class)
        .flatMap(type -> Stream.of(type.getMethods()))
        .filter(method -> method.isAnnotationPresent(Backport.class))
        // The first is a constant, and the agent's JVMs show that the second reaches the log.
        .filter(method -> !Set.of("two", "getLogger").contains(method.getName()))
        .map(method -> Named.of(method.toString().replaceAll("\\w+\\.", ""), method));
  }

  /** Each call makes new values, since some are used up. */
  private static List<?> samples(Class<?> type) throws Exception {
    return switch (type.getSimpleName()) {
      case "int" -> List.of(-1, 0, 1, 3);
      case "long" -> List.of(-7L, 0L, 2L, Long.MAX_VALUE);
      case "byte[]" -> List.of(new byte[0], new byte[] {1, 2, 3}, new byte[] {1, -2, 3, 4});
      case "String", "CharSequence" -> List.of("", " \u2003a\u00a0 \u001c", "a\r\nb\n\nü\r", "%s");
      case "String[]" -> List.of(new String[0], new String[] {"b"});
      case "Object" -> Arrays.asList("a", null);
      case "Object[]" ->
          List.of(
              new Object[0],
              new Object[] {"a", "b"},
              new Object[] {"a", "b", "a", "c"},
              new Object[] {"a", null});
      case "Entry[]" ->
          List.of(
              new Map.Entry<?, ?>[] {entry(1, 2)},
              new Map.Entry<?, ?>[] {entry(1, 2), entry(1, 3)});
      case "Collection" -> List.of(List.of("b", "a", "b"), Arrays.asList("a", null));
      case "Map" -> List.of(Map.of("a", "b"), Collections.singletonMap("a", null));
      case "Optional" -> List.of(Optional.empty(), Optional.of("a"));
      case "OptionalInt" -> List.of(OptionalInt.empty(), OptionalInt.of(1));
      case "OptionalLong" -> List.of(OptionalLong.empty(), OptionalLong.of(1));
      case "Stream" -> List.of(Stream.empty(), Stream.of("a", "bb", "cccccc", "d", null));
      case "Supplier" -> List.<Supplier<?>>of(() -> Optional.of("b"), () -> null);
      case "Consumer" ->
          List.<Consumer<?>>of(
              value -> {
                throw new IllegalStateException();
              });
      case "Runnable" ->
          List.<Runnable>of(
              () -> {
                throw new ArithmeticException();
              });
      case "Predicate" -> List.<Predicate<?>>of(value -> String.valueOf(value).length() < 5);
      case "UnaryOperator" -> List.<UnaryOperator<Object>>of(value -> value + "x");
      case "Function" ->
          List.<Function<?, ?>>of(value -> value instanceof MatchResult ? "<$0>" : value);
      case "IntPredicate" -> List.<IntPredicate>of(value -> value < 3);
      case "IntUnaryOperator" -> List.<IntUnaryOperator>of(value -> value + 1);
      case "IntFunction" -> List.<IntFunction<?>>of(String[]::new);
      case "Pattern" -> List.of(Pattern.compile("a"), Pattern.compile("b"));
      case "Matcher" -> List.of(Pattern.compile("a*").matcher("baab"));
      case "InputStream" ->
          List.of(
              InputStream.nullInputStream(),
              new ByteArrayInputStream("ab".repeat(9000).getBytes(UTF_8)));
      case "OutputStream", "ByteArrayOutputStream" -> List.of(new ByteArrayOutputStream());
      case "Charset" -> List.of(UTF_8, ISO_8859_1);
      case "Path" ->
          List.of(
              Files.write(folder.resolve("latin"), new byte[] {'a', -4}),
              folder.resolve("no/such"));
      case "OpenOption[]" ->
          List.of(new OpenOption[0], new OpenOption[] {java.nio.file.StandardOpenOption.APPEND});
      case "URI" -> List.of(folder.toUri());
      case "Duration" -> List.of(Duration.ofMillis(-1500));
      case "Class" -> List.of(int.class, String[][].class, Map.Entry.class);
      case "AccessibleObject" ->
          List.of(
              String.class.getDeclaredField("value"),
              BackportsTest.class.getDeclaredField("folder"));
      case "Reference" -> List.of(new WeakReference<>("a"), new WeakReference<>(null));
      default -> throw new AssertionError("add samples of " + type);
    };
  }

  @ParameterizedTest
  @MethodSource("backports")
  void aBackportDoesWhatTheJdkDoes(Method backport) throws Exception {
    Class<?>[] types = backport.getParameterTypes();
    int combinations = 1;
    for (Class<?> type : types) {
      combinations *= samples(type).size();
    }
    for (int choice = 0; choice < combinations; choice++) {
      Object[] ours = arguments(types, choice);
      String actual = outcome(() -> backport.invoke(null, ours), ours);
      Object[] theirs = arguments(types, choice);
      assertThat(actual)
          .as(Arrays.deepToString(theirs))
          .isEqualTo(outcome(() -> original(backport, theirs), theirs));
    }
  }

  private static Object[] arguments(Class<?>[] types, int choice) throws Exception {
    Object[] arguments = new Object[types.length];
    int rest = choice;
    for (int i = 0; i < types.length; i++) {
      List<?> samples = samples(types[i]);
      arguments[i] = samples.get(rest % samples.size());
      rest /= samples.size();
    }
    return arguments;
  }

  private static Object original(Method backport, Object[] arguments) throws Exception {
    Backport mark = backport.getAnnotation(Backport.class);
    String name = mark.name().isEmpty() ? backport.getName() : mark.name();
    Class<?>[] types = backport.getParameterTypes();
    if (backport.getName().equals("map")) {
      Object[] spread = (Object[]) arguments[0];
      return Map.class
          .getMethod(
              name, Collections.nCopies(spread.length, Object.class).toArray(Class<?>[]::new))
          .invoke(null, spread);
    }
    try {
      return mark.value().getMethod(name, types).invoke(null, arguments);
    } catch (NoSuchMethodException instanceMethod) {
      return mark.value()
          .getMethod(name, Arrays.copyOfRange(types, 1, types.length))
          .invoke(arguments[0], Arrays.copyOfRange(arguments, 1, arguments.length));
    }
  }

  /** Describes the result or the exception, and what became of the arguments. */
  private static String outcome(Callable<Object> call, Object[] arguments) throws Exception {
    String result;
    try {
      result = describe(call.call());
    } catch (InvocationTargetException e) {
      return e.getCause().getClass().getName();
    }
    for (Object argument : arguments) {
      if (argument instanceof byte[]
          || argument instanceof ByteArrayOutputStream
          || argument instanceof ByteArrayInputStream) {
        result += describe(argument);
      }
    }
    return result;
  }

  @SuppressWarnings("unchecked")
  private static String describe(Object value) throws IOException {
    if (value instanceof BaseStream<?, ?> stream) {
      List<Object> elements = new ArrayList<>();
      stream
          .iterator()
          .forEachRemaining(
              next ->
                  elements.add(
                      next instanceof MatchResult match ? match.start() + match.group() : next));
      return elements.toString();
    } else if (value instanceof Collector<?, ?, ?> collector) {
      return describe(Stream.of("a").collect((Collector<String, ?, ?>) collector));
    } else if (value instanceof Predicate<?> predicate) {
      return String.valueOf(((Predicate<String>) predicate).test("a"));
    } else if (value instanceof Set<?> set) {
      return new TreeSet<>(set).toString();
    } else if (value instanceof InputStream in) {
      return describe(in.readAllBytes());
    } else if (value instanceof Path file && Files.isRegularFile(file)) {
      return describe(Files.readAllBytes(file));
    } else if (value instanceof OutputStream out && !(out instanceof ByteArrayOutputStream)) {
      return "a sink";
    }
    return Arrays.deepToString(new Object[] {value});
  }
}
