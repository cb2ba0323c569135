/** The workers' side of recording: shared memory, and no disk. */
@NullMarked
package dev.ringlet.journal.internal.tape;

import org.jspecify.annotations.NullMarked;
