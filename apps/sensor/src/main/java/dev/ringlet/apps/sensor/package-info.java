/** A plain MCAPI program, {@link dev.ringlet.apps.sensor.Sensor}, and an actor that answers it. */
@NullMarked
package dev.ringlet.apps.sensor;

import org.jspecify.annotations.NullMarked;
