/** Puts the stand-ins behind the names {@code smtp} and {@code smtps}. */
@NullMarked
package io.github.dkim2j.transport.provider;

import org.jspecify.annotations.NullMarked;
