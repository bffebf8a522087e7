package io.github.dkim2j.send;

import io.github.dkim2j.Dkim2Exception;

/** A message is refused that {@code on-unsignable=send} would let go. */
final class UnsignableException extends Dkim2Exception {
  private static final long serialVersionUID = 1L;

  private final Obstacle.Kind kind;

  UnsignableException(Obstacle.Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  static Obstacle.Kind kindOf(Throwable failure) {
    return failure instanceof UnsignableException known ? known.kind : Obstacle.Kind.FAULT;
  }
}
