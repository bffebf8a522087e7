/** Knows the profiles, finds the one that a message is signed in, and runs its checks. */
@NullMarked
package io.github.dkim2j.verify;

import org.jspecify.annotations.NullMarked;
