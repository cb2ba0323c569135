/** From the bytes of a file to lines, and from lines to commands. */
@NullMarked
package dev.ringlet.apps.printer.gcode;

import org.jspecify.annotations.NullMarked;
