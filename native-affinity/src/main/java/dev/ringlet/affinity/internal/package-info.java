/** The native library's way to devices that are written in C. Not API. */
@NullMarked
package dev.ringlet.affinity.internal;

import org.jspecify.annotations.NullMarked;
