package dev.ringlet.message;

import dev.ringlet.message.flyweight.Window;
import org.agrona.MutableDirectBuffer;

/** Writes a message of raw bytes, which is empty when claimed. */
public final class BytesWriter extends BytesView {
    BytesWriter(Window window) {
        super(window);
    }

    /**
     * Sets the length and returns the bytes to fill, which are not zeroed. An encoder that learns the length last can
     * ask for the most first and call this again; the content stays.
     */
    public MutableDirectBuffer resize(int length) {
        window.resize(length);
        return window.buffer();
    }
}
