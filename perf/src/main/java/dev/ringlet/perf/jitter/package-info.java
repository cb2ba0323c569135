/** How late a periodic handler starts, beside the JDK's scheduler. */
@NullMarked
package dev.ringlet.perf.jitter;

import org.jspecify.annotations.NullMarked;
