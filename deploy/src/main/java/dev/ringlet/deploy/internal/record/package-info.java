/** What a deployment records, and the commands that read a journal. */
@NullMarked
package dev.ringlet.deploy.internal.record;

import org.jspecify.annotations.NullMarked;
