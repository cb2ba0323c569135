/** The transports that Ringlet is measured against, each in its fastest configuration. */
@NullMarked
package dev.ringlet.perf.peer;

import org.jspecify.annotations.NullMarked;
