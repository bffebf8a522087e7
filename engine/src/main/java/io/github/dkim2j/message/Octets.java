package io.github.dkim2j.message;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Searches octets eight at a time. */
public final class Octets {
  private static final long ONES = 0x0101010101010101L;
  private static final long TOP_BITS = 0x8080808080808080L;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Octets() {}

  /** Returns the eight octets from this index on, the first in the lowest bits. */
  static long word(byte[] octets, int index) {
    return (long) WORDS.get(octets, index);
  }

  /** Returns the top bit of each octet in a word that is this character, and no other bit. */
  static long marks(char wanted, long word) {
    long differing = word ^ (wanted * ONES);
    return ~(((differing & ~TOP_BITS) + ~TOP_BITS) | differing) & TOP_BITS;
  }

  static boolean isAscii(long word) {
    return (word & TOP_BITS) == 0;
  }

  /** Returns the index of the first octet that is not ASCII above the floor, or else the end. */
  public static int skipAbove(char floor, byte[] octets, int start, int end) {
    int i = start;
    for (; i <= end - Long.BYTES; i += Long.BYTES) {
      long word = word(octets, i);
      // An octet that is too low borrows, which sets its top bit and disturbs only later ones.
      long marks = ((word - (floor + 1) * ONES) | word) & TOP_BITS;
      if (marks != 0) {
        return i + (Long.numberOfTrailingZeros(marks) >>> 3);
      }
    }
    while (i < end && octets[i] > floor) {
      i++;
    }
    return i;
  }
}
