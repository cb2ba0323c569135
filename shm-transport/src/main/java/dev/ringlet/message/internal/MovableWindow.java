package dev.ringlet.message.internal;

import dev.ringlet.message.flyweight.Window;

/** A window as its port sees it. */
public final class MovableWindow extends Window {
    @SuppressWarnings("unused") // Mappings are released by the collector, so this keeps a late flyweight safe.
    private final Object owner;

    /** The {@code owner} must keep all the memory that this window will show reachable. */
    public MovableWindow(int maxLength, Object owner) {
        super(maxLength);
        this.owner = owner;
    }

    public void show(long address, int length) {
        open(address, length);
    }

    public boolean isOpen() {
        return length() >= 0;
    }

    public void shut() {
        close();
    }
}
