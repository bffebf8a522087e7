package io.github.dkim2j.transport.provider;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.dkim2j.counts.Warnings;
import io.github.dkim2j.message.Text;
import jakarta.mail.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.WeakHashMap;
import java.util.regex.Pattern;
import org.eclipse.angus.mail.util.DefaultProvider;
import org.jspecify.annotations.Nullable;

/**
 * Other providers of {@code smtp} and {@code smtps}. One that Jakarta Mail would have chosen keeps
 * its place, since it may be a test's mock or pin a certificate, and the log says what that costs.
 */
final class Rivals {
  private static final String OURS = "dkim2j";
  private static final Pattern ENTRY =
      Pattern.compile("(?:^|;)\\s*(protocol|class|vendor)=([^;\\s]*)");

  /** Every new Session asks, so the search is made once for each class loader. */
  private static final Map<ClassLoader, Map<String, String>> FOUND =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Map<String, String> classes = new HashMap<>();
  private boolean pastOurs;

  private Rivals() {}

  /** Returns the name of the class that is to serve a protocol. */
  static String classFor(String protocol, Class<?> standIn) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    ClassLoader loader = context != null ? context : standIn.getClassLoader();
    Map<String, String> rivals = FOUND.get(loader);
    if (rivals == null) {
      rivals = new Rivals().search(standIn.getClassLoader(), loader);
      if (FOUND.putIfAbsent(loader, rivals) == null) {
        rivals.forEach(Rivals::warn);
      }
    }
    return rivals.getOrDefault(protocol, standIn.getName());
  }

  private static void warn(String protocol, String type) {
    Warnings.warn(
        "rival provider",
        "Mail sent by the protocol name "
            + protocol
            + " is NOT SIGNED unless Dkim2Mail.configure has set its Session up, because "
            + Text.printable(type)
            + " provides that name. Remove that library, or make that call",
        Instant.now());
  }

  /** Looks where a Session does, and in the same order. */
  private Map<String, String> search(ClassLoader own, ClassLoader context) {
    try {
      ServiceLoader.load(Provider.class, own).stream().forEach(this::consider);
      for (String name : List.of("META-INF/jakarta.providers", "META-INF/javamail.providers")) {
        boolean others = false;
        for (URL file : Collections.list(context.getResources(name))) {
          others |= read(file);
        }
        if (others) {
          break;
        }
      }
    } catch (IOException | ServiceConfigurationError | LinkageError e) {
      // The Session meets the same fault, and deals with it in its own way.
    }
    return Map.copyOf(classes);
  }

  private void consider(ServiceLoader.Provider<Provider> service) {
    Class<?> type = service.type();
    if (type.getPackageName().equals(Rivals.class.getPackageName())) {
      pastOurs = true;
    } else if (!type.isAnnotationPresent(DefaultProvider.class)) {
      Provider provider = service.get();
      add(provider.getProtocol(), provider.getClassName());
    }
  }

  /** Returns whether the file has another library's entries. */
  private boolean read(URL file) throws IOException {
    boolean others = false;
    try (InputStream in = file.openStream()) {
      for (String line : new String(in.readAllBytes(), ISO_8859_1).lines().toList()) {
        Map<String, String> entry = new HashMap<>();
        ENTRY.matcher(line).results().forEach(pair -> entry.put(pair.group(1), pair.group(2)));
        if (!line.startsWith("#") && !entry.isEmpty() && !OURS.equals(entry.get("vendor"))) {
          others = true;
          add(entry.get("protocol"), entry.get("class"));
        }
      }
    }
    return others;
  }

  private void add(@Nullable String protocol, @Nullable String type) {
    if (type == null || !("smtp".equals(protocol) || "smtps".equals(protocol))) {
      return;
    }
    // The same code under its earlier name is no loss, though it wins if it comes first.
    boolean same =
        type.startsWith("org.eclipse.angus.mail.")
            || (pastOurs && type.startsWith("com.sun.mail."));
    if (!same) {
      classes.putIfAbsent(protocol, type);
    }
  }
}
