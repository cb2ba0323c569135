/** The commands for those who write or emulate a device. */
@NullMarked
package dev.ringlet.deploy.internal.device;

import org.jspecify.annotations.NullMarked;
