/** The matrix of the lock-free MCAPI paper, its lock-based baseline and its performance model. */
@NullMarked
package dev.ringlet.perf.mcapi;

import org.jspecify.annotations.NullMarked;
