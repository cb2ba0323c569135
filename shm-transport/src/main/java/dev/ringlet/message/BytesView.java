package dev.ringlet.message;

import dev.ringlet.message.flyweight.Window;
import org.agrona.DirectBuffer;

/** Reads a message of raw bytes. */
public class BytesView {
    final Window window;

    BytesView(Window window) {
        this.window = window;
    }

    public int length() {
        return window.length();
    }

    /** The message, from index 0 to the buffer's capacity; an SBE decoder can wrap it. */
    public DirectBuffer buffer() {
        return window.buffer();
    }
}
