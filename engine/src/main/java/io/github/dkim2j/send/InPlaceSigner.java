package io.github.dkim2j.send;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.chain.Outgoing;
import io.github.dkim2j.chain.Profile;
import io.github.dkim2j.chain.Recipient;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.chain.Stamper;
import io.github.dkim2j.classic.Dkim1;
import io.github.dkim2j.keys.Signatory;
import io.github.dkim2j.message.Body;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.mime.FreezeRules;
import io.github.dkim2j.mime.FrozenMessage;
import io.github.dkim2j.settings.Settings;
import io.github.dkim2j.verify.Profiles;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Signs a message that an MTA holds. Its body stays as it is, and all its recipients get one copy.
 */
public final class InPlaceSigner {
  /**
   * What the message is to become.
   *
   * @param top our signatures
   */
  public record Stamped(List<Field> top, Header header, Mailbox mailFrom, SendSummary summary) {
    public boolean isHinderedBy(Obstacle.Kind kind) {
      return summary.obstacle().filter(obstacle -> obstacle.kind() == kind).isPresent();
    }
  }

  private static final Obstacle SPLIT =
      new Obstacle(
          Obstacle.Kind.NEEDS_SPLITTING,
          "its recipients need separate copies, as a hidden one does: have the MTA split it before it is signed");

  private final Settings settings;
  private final Instant now;
  private final FrozenMessage written;
  private final Mailbox mailFrom;
  private final List<Mailbox> addressees;

  public InPlaceSigner(
      Settings settings,
      Header header,
      Body body,
      Mailbox sender,
      boolean senderCanChange,
      List<Mailbox> recipients) {
    this.settings = settings;
    this.now = settings.clock().instant();
    this.written = FrozenMessage.asItStands(header, body);
    this.mailFrom =
        senderCanChange
            ? Submission.intendedSender(settings, written.withheld()).orElse(sender)
            : sender;
    this.addressees = recipients.stream().distinct().toList();
  }

  /** Returns the header without the fields that must not leave. */
  public Header header() {
    return written.header();
  }

  /** Adds no signature, since the message's chain must not be vouched for. */
  public Stamped withBrokenChain(String problem) {
    return unsigned(new Obstacle(Obstacle.Kind.BROKEN_CHAIN, problem));
  }

  private Stamped unsigned(Obstacle obstacle) {
    return new Stamped(
        List.of(), header(), mailFrom, summary(header(), List.of(), Optional.of(obstacle)));
  }

  /** Sums up one copy of a message. */
  public static SendSummary summary(
      Header header, List<Signatory> keys, Optional<Obstacle> obstacle) {
    return new SendSummary(SendSummary.messageId(header), keys, 1, obstacle);
  }

  /**
   * Starts a chain, and drops any earlier one.
   *
   * @param flaw why a signature would not last, if the caller knows of a reason
   */
  public Stamped asAuthor(Optional<String> flaw) throws IOException {
    return sign(new Author(settings, header().has(Author::isSigners)), flaw);
  }

  /** Extends a chain that has verified, and declares how the message differs from that version. */
  public Stamped asNextHop(ReceivedMessage received, ReceivedContent content, Optional<String> flaw)
      throws IOException {
    if (!settings.dkim2()) {
      return asAuthor(flaw);
    }
    if (received.verification().hops().size() + 2 > Limits.DEFAULTS.hops()) {
      return withBrokenChain("it has made too many hops, and is probably in a loop");
    }
    Profile profile = received.verification().profile().flatMap(Profiles::named).orElseThrow();
    // A list's copies have been split by now, so their envelopes do not show the others.
    boolean exploded = addressees.size() > 1 || header().has("List-Id");
    return sign(
        new Forwarder(settings, profile, Optional.empty(), received, content, exploded, false),
        flaw);
  }

  private Stamped sign(Role role, Optional<String> knownFlaw) throws IOException {
    List<Obstacle> obstacles = new ArrayList<>();
    Consumer<String> onFlaw = flaw -> obstacles.add(new Obstacle(Obstacle.Kind.BAD_CONTENT, flaw));
    FreezeRules rules = new FreezeRules(role.signedFields(settings), Optional.empty(), onFlaw);
    Header header;
    KeyChoice keys;
    Optional<Stamper> stamper = Optional.empty();
    try {
      header = role.header(written.repaired(rules).completed(mailFrom, now).header());
      keys = role.keys(header, mailFrom);
      if (!keys.dkim2().isEmpty()) {
        stamper =
            Optional.of(
                role.prepare(
                    new Outgoing(
                        header,
                        written.body(),
                        mailFrom,
                        keys.dkim2(),
                        now,
                        settings.options(),
                        Optional.empty(),
                        keys.handover())));
      }
    } catch (Dkim2Exception e) {
      // A key, its source or a setting has failed, and may work later. Only a chain, or a field
      // that cannot be read, is the message's own fault.
      if (!(e.getCause() instanceof Rejection) && (e.getCause() != null || !role.extendsChain())) {
        throw e;
      }
      return unsigned(
          new Obstacle(
              role.extendsChain() ? Obstacle.Kind.BROKEN_CHAIN : Obstacle.Kind.BAD_CONTENT,
              String.valueOf(e.getMessage())));
    }
    keys.obstacle().ifPresent(obstacle -> obstacles.add(0, obstacle));
    knownFlaw.ifPresent(onFlaw);
    List<Recipient> recipients =
        (role.forwards() ? Audience.ALL_HIDDEN : Audience.namedIn(written)).classify(addressees);
    stamper.flatMap(ready -> envelopeObstacle(recipients)).ifPresent(obstacles::add);

    List<Field> top = new ArrayList<>();
    List<Signatory> used = new ArrayList<>();
    if (obstacles.isEmpty() && stamper.isPresent()) {
      top.addAll(stamper.get().stamp(recipients, false).fields());
      used.addAll(keys.dkim2());
      used.addAll(keys.handover());
    } else if (role.extendsChain()) {
      // The chain has verified, but without our hop it would get the message refused.
      header = header.without(Author::isDkim2);
    }
    if (keys.dkim1().isPresent()) {
      top.add(
          Dkim1.sign(header, written.body(), keys.dkim1().get(), now, settings.dkim1Excluded()));
      used.add(keys.dkim1().get());
    }
    return new Stamped(
        top, header, mailFrom, summary(header, used, obstacles.stream().findFirst()));
  }

  private Optional<Obstacle> envelopeObstacle(List<Recipient> recipients) {
    if (!recipients.stream().allMatch(to -> to.mailbox().isQualified())) {
      return Optional.of(
          new Obstacle(Obstacle.Kind.BAD_RECIPIENT, "a recipient is malformed, or has no domain"));
    }
    return needsCopies(recipients) ? Optional.of(SPLIT) : Optional.empty();
  }

  private boolean needsCopies(List<Recipient> recipients) {
    return settings.splitEach()
        ? recipients.size() > 1
        : Audience.splitHidden(recipients).size() > 1;
  }
}
