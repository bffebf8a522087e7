package io.github.dkim2j.chain;

import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** Names the hops that changed a message after its author signed it. */
public final class Revisers {
  private Revisers() {}

  /** The body comes first, since a long text is cut short. */
  public static Optional<String> of(List<Link> links) {
    if (links.size() < 2) {
      return Optional.empty();
    }
    StringJoiner text = new StringJoiner("; ");
    named(links, Link::changedBody).ifPresent(hops -> text.add(hops + " changed the body"));
    named(links, Revisers::changedHeader).ifPresent(hops -> text.add(hops + " changed the header"));
    return text.length() == 0 ? Optional.empty() : Optional.of(text.toString());
  }

  static String name(Link link) {
    return "i=" + link.number() + " " + link.domain();
  }

  private static Optional<String> named(List<Link> links, Predicate<Link> changed) {
    return links.stream()
        .skip(1)
        .filter(changed)
        .map(Revisers::name)
        .reduce((earlier, later) -> earlier + " and " + later);
  }

  /** A hop's record of its envelope is no change. In core and rcpt, a flag can admit to one. */
  private static boolean changedHeader(Link link) {
    return link.changedHeaders().stream().anyMatch(name -> !name.startsWith("dkim2-sig-"))
        || link.flags().contains("header")
        || link.flags().contains("complex");
  }
}
