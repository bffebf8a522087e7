/** Listens for the MTA, and keeps its connections within limits. */
@NullMarked
package io.github.dkim2j.milter.server;

import org.jspecify.annotations.NullMarked;
