/** A milter that signs or verifies. Start at {@link io.github.dkim2j.milter.Dkim2Milter}. */
@NullMarked
package io.github.dkim2j.milter;

import org.jspecify.annotations.NullMarked;
