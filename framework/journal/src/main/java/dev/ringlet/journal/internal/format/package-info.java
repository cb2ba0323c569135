/** What a journal holds. Journals are kept, so a change here needs a new format, and a reader for the old. */
@NullMarked
package dev.ringlet.journal.internal.format;

import org.jspecify.annotations.NullMarked;
