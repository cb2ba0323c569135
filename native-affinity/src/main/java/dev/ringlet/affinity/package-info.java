/** What a real-time thread needs from Linux and the JDK does not offer: a CPU, a priority, locked memory, futexes. */
@NullMarked
package dev.ringlet.affinity;

import org.jspecify.annotations.NullMarked;
