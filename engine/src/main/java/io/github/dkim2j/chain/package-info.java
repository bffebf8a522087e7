/** What the wire formats share: hops, custody, verdicts and the profile interface. */
@NullMarked
package io.github.dkim2j.chain;

import org.jspecify.annotations.NullMarked;
