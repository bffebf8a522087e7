/** Chooses keys, groups recipients and signs each copy, for an author or a forwarder. */
@NullMarked
package io.github.dkim2j.send;

import org.jspecify.annotations.NullMarked;
