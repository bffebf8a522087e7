/**
 * What the JDK has gained since Java 8, written with what it had then. No source calls this
 * package: the build points a second copy of our classes at it, for JVMs before 17.
 */
@NullMarked
package io.github.dkim2j.agent.java8;

import org.jspecify.annotations.NullMarked;
