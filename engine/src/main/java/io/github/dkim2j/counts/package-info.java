/** What an operator sees: counts, also over JMX, and warnings that do not flood the log. */
@NullMarked
package io.github.dkim2j.counts;

import org.jspecify.annotations.NullMarked;
