/** The text of files that people write. Workers do not load it. */
@NullMarked
package dev.ringlet.runtime.internal.text;

import org.jspecify.annotations.NullMarked;
