package io.github.dkim2j.agent.java8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Plain reads and writes of words in an array of octets: the one use of a handle that is served.
 */
@Backport(VarHandle.class)
public final class WordView {
  private final ByteOrder order;

  private WordView(ByteOrder order) {
    this.order = order;
  }

  @Backport(MethodHandles.class)
  public static WordView byteArrayViewVarHandle(Class<?> words, ByteOrder order) {
    if (words != long[].class && words != int[].class) {
      throw new UnsupportedOperationException("no view of octets as " + words.getSimpleName());
    }
    return new WordView(order);
  }

  @Backport(value = VarHandle.class, name = "get")
  public static long getLong(WordView view, byte[] octets, int index) {
    return ByteBuffer.wrap(octets).order(view.order).getLong(index);
  }

  @Backport(value = VarHandle.class, name = "get")
  public static int getInt(WordView view, byte[] octets, int index) {
    return ByteBuffer.wrap(octets).order(view.order).getInt(index);
  }

  @Backport(value = VarHandle.class, name = "set")
  public static void setLong(WordView view, byte[] octets, int index, long word) {
    ByteBuffer.wrap(octets).order(view.order).putLong(index, word);
  }

  @Backport(value = VarHandle.class, name = "set")
  public static void setInt(WordView view, byte[] octets, int index, int word) {
    ByteBuffer.wrap(octets).order(view.order).putInt(index, word);
  }
}
