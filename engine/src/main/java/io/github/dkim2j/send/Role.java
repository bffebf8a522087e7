package io.github.dkim2j.send;

import io.github.dkim2j.chain.Outgoing;
import io.github.dkim2j.chain.Profile;
import io.github.dkim2j.chain.Stamper;
import io.github.dkim2j.classic.Dkim1;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.message.Mailbox;
import io.github.dkim2j.settings.Settings;
import java.io.IOException;
import java.util.function.Predicate;

/** Our part in a message's journey: its author, or a later hop. */
interface Role {
  /** Returns the header to sign, given the one that the application wrote. */
  Header header(Header written);

  KeyChoice keys(Header header, Mailbox mailFrom);

  /** Tells whether someone else wrote the header, which then has no say in the envelope. */
  boolean forwards();

  /** Tells whether the message holds a chain, which would be a broken one without our hop. */
  boolean extendsChain();

  Profile profile();

  Stamper prepare(Outgoing message) throws IOException;

  /** Tells which fields a signature will cover. */
  default Predicate<Field> signedFields(Settings settings) {
    return settings.dkim2() ? profile()::signs : Dkim1::signs;
  }
}
