package io.github.dkim2j.ietf;

import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.FieldWriter;
import java.util.Base64;
import java.util.Optional;

/** Writes a Message-Instance field (section 9). */
final class InstanceWriter {
  private InstanceWriter() {}

  /** Writes the field from SHA-256 hashes, and from the JSON that rebuilds the instance below. */
  static Field write(int number, byte[] headerHash, byte[] bodyHash, Optional<byte[]> recipe) {
    Base64.Encoder base64 = Base64.getEncoder();
    FieldWriter out = new FieldWriter(IetfProfile.INSTANCE).word("m=" + number + ";");
    out.word("h=sha256:").base64(base64.encodeToString(headerHash)).attach(":");
    out.base64(base64.encodeToString(bodyHash)).attach(";");
    recipe.ifPresent(json -> out.word("r=").base64(base64.encodeToString(json)).attach(";"));
    return out.toField();
  }
}
