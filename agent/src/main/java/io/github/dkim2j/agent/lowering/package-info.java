/** Rewrites Java 17 class files for Java 8, in the build. It is not in the agent's jar. */
@NullMarked
package io.github.dkim2j.agent.lowering;

import org.jspecify.annotations.NullMarked;
