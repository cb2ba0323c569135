/** A checked deployment, as the launcher hands it to the workers. Not API. */
@NullMarked
package dev.ringlet.runtime.internal.plan;

import org.jspecify.annotations.NullMarked;
