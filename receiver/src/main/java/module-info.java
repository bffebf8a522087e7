/** An embeddable SMTP server that verifies DKIM2 before it answers. */
module io.github.dkim2j.receiver {
  requires transitive io.github.dkim2j.engine;
  requires static cache.api;
  requires static org.jspecify;
  // The milter does without it. It is an automatic module, so it is resolved wherever it is
  // present.
  requires static subethasmtp;

  exports io.github.dkim2j.receiver;
  exports io.github.dkim2j.receiver.policy to
      io.github.dkim2j.milter;
  exports io.github.dkim2j.receiver.smtp to
      io.github.dkim2j.milter;
}
