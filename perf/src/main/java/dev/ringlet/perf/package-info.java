/** The latency harness behind {@code ringlet bench}. Not API. */
@NullMarked
package dev.ringlet.perf;

import org.jspecify.annotations.NullMarked;
