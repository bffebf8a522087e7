/** Signs and verifies DKIM2 inside Postfix. */
module io.github.dkim2j.milter {
  requires transitive io.github.dkim2j.receiver;
  requires static org.jspecify;

  exports io.github.dkim2j.milter;
}
