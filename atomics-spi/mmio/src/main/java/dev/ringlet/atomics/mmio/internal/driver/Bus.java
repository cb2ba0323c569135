package dev.ringlet.atomics.mmio.internal.driver;

/** One core's window of 32-bit words, at byte addresses. An access returns when the device has answered it. */
public interface Bus {
    int read(int address);

    void write(int address, int value);

    /** Reads an address again and again, until the bits of the mask are as expected. */
    void poll(int address, int mask, int expected);
}
