package io.github.dkim2j.ietf;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.chain.Limits;
import io.github.dkim2j.chain.Outgoing;
import io.github.dkim2j.chain.Place;
import io.github.dkim2j.chain.Rejection;
import io.github.dkim2j.chain.Relaying;
import io.github.dkim2j.chain.Stamper;
import io.github.dkim2j.message.Field;
import io.github.dkim2j.message.Header;
import io.github.dkim2j.recipe.HeaderUndo;
import io.github.dkim2j.recipe.Recipe;
import io.github.dkim2j.recipe.RecipeException;
import io.github.dkim2j.recipe.Step;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Adds hops with recipes, and takes them off again (sections 12 and 16.2). */
final class IetfRelaying implements Relaying {
  /** The chain has been verified already, perhaps under wider limits than the usual ones. */
  private static final Limits LIMITS = Limits.WIDEST;

  @Override
  public Stamper extend(Outgoing message, Onward onward) throws IOException {
    try {
      return new NextHop(message, onward, ChainFields.read(onward.header(), LIMITS).orElseThrow());
    } catch (Rejection e) {
      throw new Dkim2Exception("the chain cannot be extended: " + e.getMessage(), e);
    }
  }

  @Override
  public Earlier unwind(Header header, int keptHops) throws Rejection {
    ChainFields chain = ChainFields.read(header, LIMITS).orElseThrow();
    List<IetfSignature> kept = chain.signatures().subList(0, keptHops);
    int keptInstances = kept.get(keptHops - 1).instance();
    List<Field> hashed = HashedFields.sorted(header.fields());
    List<List<Step>> bodyRecipes = new ArrayList<>();
    boolean lost = false;
    for (int number = chain.instances().size(); number > keptInstances; number--) {
      Recipe recipe = chain.instances().get(number - 1).recipe();
      try {
        hashed = HeaderUndo.apply(recipe, hashed, LIMITS.headerBytes());
      } catch (RecipeException e) {
        throw Instance.reject(Place.instance(number, 0), e, LIMITS);
      }
      lost |= recipe.body() instanceof Recipe.Lost;
      if (recipe.body() instanceof Recipe.Edited edited) {
        bodyRecipes.add(edited.steps());
      }
    }
    List<Field> fields = new ArrayList<>(hashed);
    chain.instances().subList(0, keptInstances).forEach(instance -> fields.add(instance.field()));
    kept.forEach(signature -> fields.add(signature.field()));
    // Hashed fields are sorted from the bottom up, and the newest hop belongs on top.
    Collections.reverse(fields);
    return new Earlier(new Header(fields), lost ? Optional.empty() : Optional.of(bodyRecipes));
  }
}
