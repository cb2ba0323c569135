package dev.ringlet.actor;

import java.nio.file.Path;
import java.time.Duration;

/** A parameter of an actor. One that is missing or malformed is reported at its line of the deployment file. */
public interface Param {
    /** Whether the deployment gives it a value that is not empty. */
    boolean isSet();

    /** This parameter, or {@code fallback} if it is not set. */
    Param orElse(String fallback);

    /** The text. This and the other readings throw if it is not set or not of their kind; let that pass. */
    String asString();

    int asInt();

    long asLong();

    double asDouble();

    boolean asBoolean();

    /** A number and a unit: {@code 250us}, {@code 1.5ms}, {@code 10s}, {@code 2m}, {@code 1h}. */
    Duration asDuration();

    /** A path, relative to the deployment file or, when it came from {@code --set}, to the working directory. */
    Path asPath();

    /** An exception to throw from the constructor when the value will not do; say what would. */
    RuntimeException invalid(String remedy);
}
