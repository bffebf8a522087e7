package io.github.dkim2j.agent.link;

import org.jspecify.annotations.Nullable;

/** Sends through the transports of one mail library, whose types cannot be named here. */
public interface SendInterceptor {
  /**
   * Does the work of {@code sendMessage}, and throws what it would.
   *
   * @return false if the library's own code is to run instead
   */
  boolean send(
      Object transport,
      @Nullable Object message,
      @Nullable Object addresses,
      AgentSettings settings)
      throws Exception;
}
