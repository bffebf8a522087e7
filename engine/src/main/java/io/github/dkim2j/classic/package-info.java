/** The signature of RFC 6376, and what is built on it: DKIM1, {@code core} and {@code rcpt}. */
@NullMarked
package io.github.dkim2j.classic;

import org.jspecify.annotations.NullMarked;
