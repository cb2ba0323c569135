/** What surviving a kill costs: the time to resume, and the throughput of exact recovery. */
@NullMarked
package dev.ringlet.perf.recovery;

import org.jspecify.annotations.NullMarked;
