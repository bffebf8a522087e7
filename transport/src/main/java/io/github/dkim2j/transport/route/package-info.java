/**
 * Which way a Session's mail goes, and how well that way is protected. The transport, the CDI
 * extension and the command line all ask here.
 */
@NullMarked
package io.github.dkim2j.transport.route;

import org.jspecify.annotations.NullMarked;
