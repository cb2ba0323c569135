package dev.ringlet.actor;

/** A release that runs once each time it is set. */
public interface Timer extends Release {
    /** Sets the timer, replacing any earlier setting. */
    void fireIn(long nanos);

    /** Unsets the timer, if it is set. */
    void cancel();
}
