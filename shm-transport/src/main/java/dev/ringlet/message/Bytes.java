package dev.ringlet.message;

/** The type of messages that have no fields: raw bytes, or an encoding of your own such as SBE. */
public final class Bytes {
    private Bytes() {}

    /** Messages of 0 to {@code maxLength} bytes. */
    public static MessageType<BytesView, BytesWriter> upTo(int maxLength) {
        return new MessageType<>("bytes 0.." + maxLength, BytesView::new, BytesWriter::new);
    }
}
