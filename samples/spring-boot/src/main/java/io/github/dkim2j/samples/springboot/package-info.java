/** A Spring Boot application whose sending code knows nothing of DKIM2. */
@NullMarked
package io.github.dkim2j.samples.springboot;

import org.jspecify.annotations.NullMarked;
