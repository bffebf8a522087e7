package io.github.dkim2j.send;

import io.github.dkim2j.chain.Authorship;
import io.github.dkim2j.keys.Signatory;
import io.github.dkim2j.message.AddressList;
import io.github.dkim2j.message.Domain;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The keys that sign for one sender.
 *
 * @param handover the From domain's, if it must first hand the message to the domain of dkim2
 * @param dkim2 all of one domain, or none
 * @param obstacle why the message cannot get the signature that the settings ask for
 */
record KeyChoice(
    List<Signatory> handover,
    List<Signatory> dkim2,
    Optional<Signatory> dkim1,
    Optional<Obstacle> obstacle) {

  Optional<String> problem() {
    return obstacle.map(Obstacle::text);
  }

  /** Lists the keys, DKIM2's first. */
  List<Signatory> all() {
    List<Signatory> all = new ArrayList<>(dkim2);
    all.addAll(handover);
    dkim1.ifPresent(all::add);
    return all;
  }

  /** Chooses for a message that we originate. */
  static KeyChoice forFirstHop(Settings settings, Header header, Mailbox mailFrom) {
    return forAuthor(settings, header, mailFrom, settings.profile().handsOverAtFirstHop());
  }

  /** Chooses for a later hop that has changed From, and so answers for it. */
  static KeyChoice forAuthor(Settings settings, Header header, Mailbox mailFrom) {
    return forAuthor(settings, header, mailFrom, false);
  }

  private static KeyChoice forAuthor(
      Settings settings, Header header, Mailbox mailFrom, boolean mayHandOver) {
    AuthorKeys keys = new AuthorKeys(settings, mailFrom, settings.sendUnsignable());
    List<Field> fields = header.all("From");
    Optional<Domain> author = Authorship.author(fields);
    if (author.isPresent()) {
      return keys.choose(author.get(), mayHandOver);
    }
    // Classic DKIM takes any From in which a lenient reader finds a domain.
    Optional<Domain> from = domainsOf(AddressList.mailboxes(fields)).stream().findFirst();
    if (from.isEmpty()) {
      return keys.unsignable(
          from, Obstacle.Kind.BAD_FROM, "From has no address with a domain name");
    }
    if (settings.dkim2()) {
      return keys.unsignable(
          from,
          Obstacle.Kind.BAD_FROM,
          "DKIM2 needs exactly one address in From, outside any group, and quotes around a name that has a comma");
    }
    return keys.choose(from.get(), mayHandOver);
  }

  /** Chooses for a later hop, which answers for one of these addresses and not for From. */
  static KeyChoice forHandler(Settings settings, List<Mailbox> addresses) {
    KeyLookup lookup = new KeyLookup(settings.keys());
    List<Domain> domains =
        domainsOf(addresses).stream().flatMap(domain -> upwards(domain).stream()).toList();
    List<Signatory> dkim2 = lookup.dkim2(domains);
    if (dkim2.isEmpty()) {
      return unsignable(
          Optional.empty(),
          new Obstacle(
              Obstacle.Kind.NO_KEY,
              "no key fits " + domainsOf(addresses) + ". Set MAIL FROM to an address of your own"));
    }
    return new KeyChoice(
        List.of(),
        dkim2,
        settings.dkim1() ? lookup.dkim1(domains) : Optional.empty(),
        Optional.empty());
  }

  /** Returns what is left of this choice for a message whose DKIM2 signature would not last. */
  KeyChoice withoutDkim2(Obstacle reason) {
    return unsignable(dkim1, obstacle.orElse(reason));
  }

  static List<Domain> domainsOf(List<Mailbox> addresses) {
    return addresses.stream().flatMap(address -> address.domain().stream()).distinct().toList();
  }

  static KeyChoice unsignable(Optional<Signatory> dkim1, Obstacle obstacle) {
    return new KeyChoice(List.of(), List.of(), dkim1, Optional.of(obstacle));
  }

  /** Lists a domain and its parents, closest first. */
  static List<Domain> upwards(Domain domain) {
    List<Domain> domains = new ArrayList<>();
    for (Optional<Domain> next = Optional.of(domain);
        next.isPresent();
        next = next.get().parent()) {
      domains.add(next.get());
    }
    return domains;
  }
}
