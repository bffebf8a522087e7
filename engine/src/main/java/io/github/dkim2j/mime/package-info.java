/** Serialises a message once, into octets that no relay has a reason to change. */
@NullMarked
package io.github.dkim2j.mime;

import org.jspecify.annotations.NullMarked;
