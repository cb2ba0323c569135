/** What generated code calls. It stays compatible, so that compiled messages keep working, but is not for people to call. */
@NullMarked
package dev.ringlet.message.flyweight;

import org.jspecify.annotations.NullMarked;
