package dev.ringlet.message;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a record a message. For {@code @Message record Reading(long timeNanos, double celsius) {}} the processor in
 * {@code ringlet-codegen} generates the flyweights {@code ReadingView} and {@code ReadingWriter}, and the {@link
 * MessageType} {@code Readings.TYPE}.
 *
 * <p>A field is a primitive, an enum, another {@code @Message} record, an array of one of those, or a {@code String}.
 * Arrays and strings need {@link Max}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Message {
    /** The name of the class that holds {@code TYPE}, where the regular English plural is taken or reads badly. */
    String plural() default "";
}
