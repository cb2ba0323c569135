/** Runs actors again from a journal. */
@NullMarked
package dev.ringlet.journal.internal.replay;

import org.jspecify.annotations.NullMarked;
