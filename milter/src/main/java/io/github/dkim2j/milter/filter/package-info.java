/** Decides what becomes of each message: signing, or verifying. */
@NullMarked
package io.github.dkim2j.milter.filter;

import org.jspecify.annotations.NullMarked;
