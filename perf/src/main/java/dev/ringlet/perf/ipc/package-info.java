/** Round trips and streams between two pinned JVMs, through actors and through the peers. */
@NullMarked
package dev.ringlet.perf.ipc;

import org.jspecify.annotations.NullMarked;
