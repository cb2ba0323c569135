/** The provider {@code jni}: a device whose driver is a C library, written against {@code ringlet_device.h}. */
@NullMarked
package dev.ringlet.atomics.jni;

import org.jspecify.annotations.NullMarked;
