/** Signs and verifies DKIM2. The API is the package {@code io.github.dkim2j}. */
module io.github.dkim2j.engine {
  requires static java.management;
  requires static org.jspecify;
  requires com.fasterxml.jackson.core;
  requires io.github.javadiffutils;
  requires org.bouncycastle.pkix;
  requires org.bouncycastle.provider;
  requires org.dnsjava;

  exports io.github.dkim2j;
  exports io.github.dkim2j.chain to
      io.github.dkim2j.milter,
      io.github.dkim2j.receiver;
  exports io.github.dkim2j.counts to
      io.github.dkim2j.milter,
      io.github.dkim2j.transport;
  exports io.github.dkim2j.keys to
      io.github.dkim2j.cdi;
  exports io.github.dkim2j.message to
      io.github.dkim2j.milter,
      io.github.dkim2j.cdi,
      io.github.dkim2j.receiver,
      io.github.dkim2j.transport;
  exports io.github.dkim2j.mime to
      io.github.dkim2j.transport;
  exports io.github.dkim2j.recipe to
      io.github.dkim2j.milter;
  exports io.github.dkim2j.send to
      io.github.dkim2j.milter,
      io.github.dkim2j.transport;
  exports io.github.dkim2j.settings to
      io.github.dkim2j.milter,
      io.github.dkim2j.cdi,
      io.github.dkim2j.transport;
  exports io.github.dkim2j.smtp to
      io.github.dkim2j.transport;
  exports io.github.dkim2j.verify to
      io.github.dkim2j.milter,
      io.github.dkim2j.receiver;
}
