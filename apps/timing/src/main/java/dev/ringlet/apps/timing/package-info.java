/** A stand-in for work, from which task sets are built for {@code ringlet analyze}. */
@NullMarked
package dev.ringlet.apps.timing;

import org.jspecify.annotations.NullMarked;
