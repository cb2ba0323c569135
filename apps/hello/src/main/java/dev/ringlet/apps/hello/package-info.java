/** The smallest Ringlet application: one actor greets, and another listens. */
@NullMarked
package dev.ringlet.apps.hello;

import org.jspecify.annotations.NullMarked;
