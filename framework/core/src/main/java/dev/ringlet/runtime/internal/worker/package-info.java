/** What runs in a worker: threads, their schedules, and the actors on them. Not API. */
@NullMarked
package dev.ringlet.runtime.internal.worker;

import org.jspecify.annotations.NullMarked;
