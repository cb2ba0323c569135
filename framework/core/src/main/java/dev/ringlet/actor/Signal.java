package dev.ringlet.actor;

/** A release that another thread of the process sets off, such as a library's callback. */
public interface Signal extends Release {
    /**
     * Has the handler run soon, and see what this thread did before. Raises that come before it starts count as one. Of
     * all that an actor gets from its {@link Setup}, this alone may be called from any thread.
     */
    void raise();
}
