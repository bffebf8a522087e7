package io.github.dkim2j.fuzz;

import com.code_intelligence.jazzer.api.HookType;
import com.code_intelligence.jazzer.api.MethodHook;
import io.github.dkim2j.SigningKey;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;

/**
 * Lets 64 zero octets stand for a valid signature. A sender can sign whatever it likes with its own
 * key and a fuzzer cannot, so without this no changed field would get past the signature check.
 */
public final class BlankSignatures {
  private static final byte[] BLANK = new byte[64];
  private static long accepted;

  private BlankSignatures() {}

  /** Jazzer calls this in place of the engine's check. */
  @MethodHook(
      type = HookType.REPLACE,
      targetClassName = "io.github.dkim2j.keys.PublishedKey",
      targetMethod = "verifies")
  public static boolean verifies(MethodHandle method, Object key, Object[] arguments, int hookId)
      throws Throwable {
    if (Arrays.equals((byte[]) arguments[1], BLANK)) {
      accepted++;
      return true;
    }
    return (boolean) method.invoke(key, arguments[0], arguments[1]);
  }

  /** Returns how many have been accepted so far. */
  static long accepted() {
    return accepted;
  }

  /** A key whose signatures are blank. */
  record Key(String domain, String selector) implements SigningKey {
    @Override
    public Algorithm algorithm() {
      return Algorithm.ED25519;
    }

    @Override
    public byte[] sign(byte[] data) {
      return BLANK.clone();
    }
  }
}
