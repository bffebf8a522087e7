package io.github.dkim2j.release;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;

/** Writes this module's files with the dkim2j on the class path. The script record runs it. */
public final class Recorder {
  private Recorder() {}

  /** Takes {@code api}, {@code golden}, or a release's version. */
  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "api" -> Files.write(Release.FOLDER.resolve("api.txt"), ApiListing.ofLibraries());
      case "golden" -> golden();
      default -> release(new Release(arguments[0]));
    }
  }

  private static void golden() throws IOException {
    for (Golden golden : Golden.values()) {
      golden.make().write(golden.file());
    }
  }

  private static void release(Release release) throws Exception {
    Files.write(release.api(), ApiListing.ofLibraries());
    KeyFolder keys = release.keys();
    Mail original = Golden.unsigned().sign(keys.signer("ietf", "ed", "example.com"));
    Mail forwarded =
        original.forward(
            keys.verifier(),
            keys.signer("ietf", "ed", "example.net"),
            original.from("accounts@example.net", "dora@example.org"));
    forwarded.write(release.forwarded());
    try (CountingReceiver receiver = new CountingReceiver(keys, Map.of())) {
      receiver.accept(forwarded);
      receiver.accept(forwarded);
      receiver.defer(forwarded);
      Files.write(
          release.replayCounts(),
          receiver.counts().entrySet().stream()
              .map(e -> e.getKey() + "\t" + e.getValue())
              .toList());
    }
  }
}
