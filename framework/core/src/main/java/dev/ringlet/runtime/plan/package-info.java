/** A checked deployment, as the launcher hands it to the workers. Not API. */
@NullMarked
package dev.ringlet.runtime.plan;

import org.jspecify.annotations.NullMarked;
