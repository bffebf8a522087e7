/** The {@code milter} command. */
@NullMarked
package io.github.dkim2j.cli.milter;

import org.jspecify.annotations.NullMarked;
