package dev.ringlet.message.flyweight;

import dev.ringlet.message.Message;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a class that the {@link Message} processor wrote, so that a later build can tell it from one of yours. Linters
 * and coverage tools go by this annotation's simple name, and unlike the JDK's it needs no {@code java.compiler}.
 */
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Generated {
    /** A checksum of the class's source. */
    String value();
}
