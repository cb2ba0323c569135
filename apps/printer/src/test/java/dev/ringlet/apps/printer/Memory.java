package dev.ringlet.apps.printer;

import dev.ringlet.message.MessageType;
import dev.ringlet.message.flyweight.Window;
import dev.ringlet.transport.EventHandler;
import dev.ringlet.transport.EventWriter;
import java.nio.ByteBuffer;
import org.agrona.BufferUtil;

/** Room for one message, so that the printer's parts can be tested without a run. */
final class Memory extends Window {
    private final ByteBuffer bytes;

    private Memory(int size) {
        super(size);
        bytes = ByteBuffer.allocateDirect(size);
        open(BufferUtil.address(bytes), size);
    }

    static <W> W zeroed(MessageType<?, W> type) {
        return type.writer(new Memory(type.maxSize()));
    }

    /** An output that always has room, and hands each message to {@code receiver} as it is committed. */
    static <V, W> EventWriter<W> wire(MessageType<V, W> type, EventHandler<V> receiver) {
        Memory slot = new Memory(type.maxSize());
        W writer = type.writer(slot);
        V view = type.view(slot);
        byte[] zeroes = new byte[type.minSize()];
        return new EventWriter<>() {
            @Override
            public W claim() {
                slot.bytes.put(0, zeroes);
                slot.resize(zeroes.length);
                return writer;
            }

            @Override
            public W tryClaim() {
                return claim();
            }

            @Override
            public void commit() {
                receiver.handle(view);
            }

            @Override
            public void abort() {}

            @Override
            public boolean hasRoom(int messages) {
                return true;
            }
        };
    }
}
