/** The SMTP transactions of one send, over a connection that a mail library has opened. */
@NullMarked
package io.github.dkim2j.smtp;

import org.jspecify.annotations.NullMarked;
