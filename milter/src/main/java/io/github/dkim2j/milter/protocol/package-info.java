/** The filter's side of the milter protocol, version 6. */
@NullMarked
package io.github.dkim2j.milter.protocol;

import org.jspecify.annotations.NullMarked;
