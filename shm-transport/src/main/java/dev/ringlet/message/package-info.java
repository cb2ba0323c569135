/** Message types, and the windows through which their flyweights read and write in place. */
@NullMarked
package dev.ringlet.message;

import org.jspecify.annotations.NullMarked;
