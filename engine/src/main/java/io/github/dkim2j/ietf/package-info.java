/** The wire format of the IETF working group's draft, in the revision that IetfProfile names. */
@NullMarked
package io.github.dkim2j.ietf;

import org.jspecify.annotations.NullMarked;
