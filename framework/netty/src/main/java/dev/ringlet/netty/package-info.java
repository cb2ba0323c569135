/** The messages that actors exchange with bridges. The bridges themselves are declared in the deployment. */
@NullMarked
package dev.ringlet.netty;

import org.jspecify.annotations.NullMarked;
