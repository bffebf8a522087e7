package io.github.dkim2j.agent.specimens;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Java 17 that the lowering must not change the meaning of. */
@SuppressWarnings("UnnecessaryLambda")
public final class Features {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private sealed interface Shape permits Empty, Mixed {
    private String secret() {
      return "secret of " + this;
    }

    private static String shared() {
      return "shared";
    }

    default Supplier<String> later() {
      return () -> secret() + shared();
    }
  }

  private record Empty() implements Shape {}

  private record Mixed(byte b, char c, long l, double d, boolean z, String s) implements Shape {}

  private static class Parent {
    private int count;

    private String name() {
      return "parent " + count++;
    }
  }

  private static final class Child extends Parent {
    String name() {
      return "child";
    }
  }

  private interface Wide {
    Object get();
  }

  private interface Narrow {
    String get();
  }

  private interface Both extends Wide, Narrow {}

  private interface Marker {}

  private Features() {}

  public static List<Object> results() {
    return Stream.of(records(), nests(), lambdas(), text(2, 'c', null), octets())
        .flatMap(List::stream)
        .toList();
  }

  private static Mixed mixed(double d, String s) {
    return new Mixed((byte) -1, 'c', 1L << 40, d, true, s);
  }

  private static List<Object> records() {
    record Local(int value) {}
    List<Object> all =
        List.of(
            new Empty(),
            new Empty(),
            new Local(1),
            mixed(0.0, "s"),
            mixed(-0.0, "s"),
            mixed(Double.NaN, null),
            mixed(Double.NaN, null));
    return all.stream()
        .<Object>map(one -> one + " " + one.hashCode() + all.stream().map(one::equals).toList())
        .toList();
  }

  private static List<Object> nests() {
    Child child = new Child();
    Parent parent = child;
    parent.count = 5;
    Shape shape = new Empty();
    Supplier<String> reference = parent::name;
    return List.of(
        parent.name(),
        child.name(),
        reference.get(),
        shape.secret(),
        Shape.shared(),
        shape.later().get());
  }

  private static List<Object> lambdas() {
    long captured = Long.parseLong("7");
    LongSupplier widened = "four"::length;
    ToLongFunction<Integer> unboxed = Math::abs;
    ToDoubleFunction<Character> letter = Double::valueOf;
    Function<Long, Long> boxed = Long::reverse;
    List<Object> seen = new ArrayList<>();
    Consumer<Object> discarding = seen::add;
    IntFunction<int[]> array = int[]::new;
    Supplier<Empty> constructor = Empty::new;
    Both bridged = () -> "bridged " + captured;
    Object marked = (Runnable & Marker) () -> {};
    discarding.accept("seen");
    return List.of(
        widened.getAsLong(),
        unboxed.applyAsLong(-3),
        letter.applyAsDouble('a'),
        boxed.apply(1L),
        seen,
        array.apply(3).length,
        constructor.get().toString(),
        ((Wide) bridged).get(),
        ((Narrow) bridged).get(),
        marked instanceof Marker);
  }

  private static List<Object> text(int number, char letter, Object nothing) {
    return List.of(
        "\1" + number + letter + "\2" + nothing + (byte) number + (float) number + (number > 1),
        new StringBuilder().isEmpty());
  }

  private static List<Object> octets() {
    byte[] octets = HexFormat.of().parseHex("00ff10Ab0102030405060708");
    INTS.set(octets, 1, (int) INTS.get(octets, 7));
    LONGS.set(octets, 4, (long) LONGS.get(octets, 1));
    return List.of(
        HexFormat.of().withUpperCase().formatHex(octets),
        ByteBuffer.wrap(octets).position(2).limit(9).flip().remaining());
  }
}
