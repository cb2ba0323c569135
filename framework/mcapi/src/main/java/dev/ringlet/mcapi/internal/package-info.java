/** What the processes of one folder share, and the reader of topologies. */
@NullMarked
package dev.ringlet.mcapi.internal;

import org.jspecify.annotations.NullMarked;
