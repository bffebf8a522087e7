/** What the receiver and the milter make of a verdict. */
@NullMarked
package io.github.dkim2j.receiver.policy;

import org.jspecify.annotations.NullMarked;
