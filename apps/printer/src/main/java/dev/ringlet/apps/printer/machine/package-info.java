/** The simulated hardware, which carries out blocks a millisecond at a time. */
@NullMarked
package dev.ringlet.apps.printer.machine;

import org.jspecify.annotations.NullMarked;
