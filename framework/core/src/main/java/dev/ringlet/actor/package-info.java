/** What an actor is written against. Start at {@link dev.ringlet.actor.Actor}. */
@NullMarked
package dev.ringlet.actor;

import org.jspecify.annotations.NullMarked;
