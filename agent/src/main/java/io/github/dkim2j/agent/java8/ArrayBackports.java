package io.github.dkim2j.agent.java8;

import java.util.Arrays;
import java.util.Objects;

/** Ranges of arrays, and their bounds. */
public final class ArrayBackports {
  private ArrayBackports() {}

  @Backport(Arrays.class)
  public static int mismatch(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    checkRange(a, aFrom, aTo);
    checkRange(b, bFrom, bTo);
    int shared = Math.min(aTo - aFrom, bTo - bFrom);
    for (int i = 0; i < shared; i++) {
      if (a[aFrom + i] != b[bFrom + i]) {
        return i;
      }
    }
    return aTo - aFrom == bTo - bFrom ? -1 : shared;
  }

  @Backport(Arrays.class)
  public static int mismatch(byte[] a, byte[] b) {
    return mismatch(a, 0, a.length, b, 0, b.length);
  }

  @Backport(value = Arrays.class, name = "equals")
  public static boolean same(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
  }

  private static void checkRange(byte[] array, int from, int to) {
    if (from > to) {
      throw new IllegalArgumentException(from + " > " + to);
    }
    if (from < 0 || to > array.length) {
      throw new ArrayIndexOutOfBoundsException(from < 0 ? from : to);
    }
  }

  @Backport(Objects.class)
  public static int checkFromIndexSize(int from, int size, int length) {
    if (from < 0 || size < 0 || (long) from + size > length) {
      throw new IndexOutOfBoundsException(
          size + " from " + from + " is outside a length of " + length);
    }
    return from;
  }

  @Backport(Objects.class)
  public static int checkFromToIndex(int from, int to, int length) {
    return checkFromIndexSize(from, to < from ? -1 : to - from, length);
  }

  @Backport(Objects.class)
  public static int checkIndex(int index, int length) {
    return checkFromIndexSize(index, 1, length);
  }
}
