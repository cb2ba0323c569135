/** The annotation processor that turns {@code @Message} records into flyweights. Not API. */
@NullMarked
package dev.ringlet.codegen;

import org.jspecify.annotations.NullMarked;
