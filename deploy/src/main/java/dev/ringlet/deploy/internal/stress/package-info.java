/** The stress test of the MCAPI papers: every channel of a topology carries numbered transactions, all at once. */
@NullMarked
package dev.ringlet.deploy.internal.stress;

import org.jspecify.annotations.NullMarked;
