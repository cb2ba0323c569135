/** Journals on disk, in Chronicle Queue. */
@NullMarked
package dev.ringlet.journal.internal.store;

import org.jspecify.annotations.NullMarked;
