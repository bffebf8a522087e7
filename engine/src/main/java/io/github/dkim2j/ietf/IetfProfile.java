package io.github.dkim2j.ietf;

import io.github.dkim2j.chain.Chain;
import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.chain.Outgoing;
import io.github.dkim2j.chain.Profile;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.chain.Relaying;
import io.github.dkim2j.chain.Stamper;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import java.util.Optional;

/** The format that deployed verifiers read. Section numbers in this package are the draft's. */
public final class IetfProfile implements Profile {
  /** The revision of the draft that this package implements. */
  public static final String REVISION = "draft-ietf-dkim-dkim2-spec-09";

  static final String INSTANCE = "Message-Instance";
  static final String SIGNATURE = "DKIM2-Signature";

  @Override
  public String name() {
    return "ietf";
  }

  @Override
  public boolean delegatesRecipients() {
    return true;
  }

  @Override
  public boolean handsOverAtFirstHop() {
    return true;
  }

  @Override
  public boolean hashesHeaderApart() {
    return true;
  }

  @Override
  public boolean signs(Field field) {
    return HashedFields.covers(field.key());
  }

  @Override
  public Stamper prepare(Outgoing message) {
    return new FirstHop(message);
  }

  @Override
  public Optional<Chain> read(Header header, Limits limits) throws Rejection {
    return ChainFields.read(header, limits).map(structure -> new IetfChain(header, structure));
  }

  @Override
  public Relaying relaying() {
    return new IetfRelaying();
  }
}
