/** From commands to blocks: straight, timed pieces of work that a machine can carry out. */
@NullMarked
package dev.ringlet.apps.printer.motion;

import org.jspecify.annotations.NullMarked;
