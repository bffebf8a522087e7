/** An Apache Camel application whose code knows nothing of DKIM2. */
@NullMarked
package io.github.dkim2j.samples.camel;

import org.jspecify.annotations.NullMarked;
