/**
 * A RepRap controller as a pipeline of actors: {@link FileHost}, {@link CommandParser}, {@link CommandController},
 * {@link MotionLoop} and {@link Display}. On the network, {@link NetworkHost} takes the place of the first two.
 *
 * <p>Whatever an actor must remember is in its retained block, and its Java fields are only ports, caches and scratch.
 * That is all that {@code recovery: exact} asks for: no actor has code for restarts.
 */
@NullMarked
package dev.ringlet.apps.printer;

import org.jspecify.annotations.NullMarked;
