package io.github.dkim2j.smtp;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.send.Transaction;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The transactions of one send, within the server's limits, on as many connections as it takes. */
final class Dialogue {
  private final SmtpLink link;
  private final ConnectionUse use;
  private final EnvelopeCommands commands;
  private final DeliveryStatus report;
  private SmtpPipeline server;
  private RelayLimits limits;

  /** How many recipients a transaction took before the server answered "too many". */
  private int seenLimit = Integer.MAX_VALUE;

  /** The MAIL of an open transaction that has no recipient, and so can serve the next copy. */
  private SmtpPipeline.@Nullable Turn vacant;

  private int rcpts;
  private boolean needsReset;
  private boolean retired;
  private boolean inherited;
  private boolean strained;

  Dialogue(SmtpLink link, EnvelopeCommands commands, DeliveryStatus report) {
    this.link = link;
    this.use = link.use();
    this.commands = commands;
    this.report = report;
    this.server = new SmtpPipeline(link);
    this.limits = RelayLimits.of(link.parameters("LIMITS"));
    this.inherited = isWorn();
  }

  /** Returns those of the recipients that fit one transaction. */
  List<Mailbox> share(Iterable<Mailbox> recipients) {
    return limits.share(recipients, seenLimit);
  }

  boolean isPipelined() {
    return server.isPipelined();
  }

  boolean isRenewable() {
    return use.renewable;
  }

  boolean canGoOn() {
    return use.open || use.renewable;
  }

  /** Tells whether a new connection may succeed where this one fails. */
  boolean isWorn() {
    return use.worn && use.renewable;
  }

  /** Tells whether earlier sends wore the connection. */
  boolean isInherited() {
    return inherited;
  }

  /** Notes work that plain SMTP would not have done. It must be progress, or renewals never end. */
  void wear() {
    use.worn = true;
  }

  /** Notes a try that came to nothing, and that a server may count all the same. */
  void strain() {
    strained = true;
  }

  /** As {@link #isWorn}, but tries that came to nothing count too. */
  boolean isStrained() {
    return isWorn() || (strained && use.renewable);
  }

  /** Has the next transaction start on a new connection, if this one is worn or gone. */
  void retire() {
    retired = use.renewable && (use.worn || !use.open);
  }

  /** Tells whether a transaction for these will be on the present connection. */
  boolean hasRoomFor(List<Mailbox> recipients) throws IOException {
    return !use.renewable
        || (!retired && limits.admit(use, recipients, reusable(recipients).isEmpty()));
  }

  private Optional<SmtpPipeline.Turn> reusable(List<Mailbox> recipients) throws IOException {
    boolean fits =
        vacant != null
            && rcpts + recipients.size() <= limits.recipientsPerMail()
            && vacant.command().equals(commands.mail(recipients));
    return fits ? Optional.ofNullable(vacant) : Optional.empty();
  }

  /** Starts a transaction, and abandons any that got no copy. */
  EnvelopeReplies open(List<Mailbox> recipients, Map<Mailbox, String> proofs, boolean dataAhead)
      throws IOException {
    if (!hasRoomFor(recipients)) {
      renew();
    }
    if (!use.open) {
      throw new IOException("the connection to the server has ended");
    }
    Optional<SmtpPipeline.Turn> reused = reusable(recipients);
    SmtpPipeline.Turn mail = reused.isPresent() ? reused.get() : mail(recipients);
    vacant = null;
    rcpts += recipients.size();
    limits.charge(use, recipients);
    EnvelopeReplies replies =
        EnvelopeReplies.of(
            server, mail, commands, recipients, proofs, dataAhead && isPipelined(), report);
    boolean opened = replies.mail().reply().isPositive();
    if (replies.isInData() && !opened) {
      // This server has lost track, and a lone dot might reach the recipient as an empty message.
      throw new SmtpPipeline.EndedException(replies.mail());
    }
    if (replies.accepted().isEmpty()) {
      if (replies.isInData()) {
        // RFC 2920 section 3.1: DATA may be accepted although no recipient was.
        server.ask(".");
      }
      if (!replies.answeredWith(Reply::mayMeanTooMany).isEmpty()) {
        // Such a reply to the first recipient shows that it means something else here.
        seenLimit = Integer.MAX_VALUE;
      } else if (opened && replies.data().isEmpty()) {
        vacant = mail;
      }
    } else if (replies.overflow().size() > 1) {
      // Servers count each refusal as an error, and hang up after a few dozen.
      seenLimit = replies.accepted().size();
    }
    return replies;
  }

  private SmtpPipeline.Turn mail(List<Mailbox> recipients) throws IOException {
    if (needsReset) {
      server.give("RSET");
    }
    needsReset = true;
    rcpts = 0;
    use.mails++;
    report.beganTransaction();
    return server.give(commands.mail(recipients));
  }

  /** Returns the reply to DATA, and gives that command if it did not go ahead. */
  Exchange data(EnvelopeReplies replies) throws IOException {
    return replies.data().isPresent() ? replies.data().get() : server.ask("DATA");
  }

  /** Writes a copy after DATA has been accepted. Its dot leaves with the next commands. */
  SmtpPipeline.Turn send(Transaction copy) throws IOException {
    needsReset = false;
    use.messages++;
    return server.send(copy);
  }

  void await(SmtpPipeline.Turn dot) throws IOException {
    server.await(dot);
  }

  /** Takes back a DATA that was accepted, in the only way there is. */
  void withdraw() {
    drop();
    retire();
  }

  /** Closes without a word, so that the server discards any unfinished copy. */
  void drop() {
    use.open = false;
    vacant = null;
    needsReset = false;
    link.drop();
  }

  private void renew() throws IOException {
    try {
      if (use.open) {
        server.ask("QUIT");
      }
    } catch (IOException ignored) {
      // No copy depends on it.
    }
    drop();
    retired = false;
    inherited = false;
    strained = false;
    use.worn = false;
    link.reconnect();
    use.renewed();
    server = new SmtpPipeline(link);
    limits = RelayLimits.of(link.parameters("LIMITS"));
  }

  /** Leaves the connection ready for the next send. What fails here harms no copy. */
  void finish() {
    try {
      if (retired && !use.open) {
        renew();
      } else if (needsReset) {
        server.ask("RSET");
      }
    } catch (IOException | Dkim2Exception e) {
      drop();
    }
  }
}
