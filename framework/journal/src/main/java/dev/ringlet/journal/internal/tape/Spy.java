package dev.ringlet.journal.internal.tape;

import dev.ringlet.message.MessageType;
import dev.ringlet.message.flyweight.Window;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gets at a port's bytes: declared with {@link #type}, the port shows its window when it makes its flyweight. */
final class Spy<V, W> {
    final MessageType<V, W> type;

    private @Nullable Window window;

    Spy(MessageType<V, W> real) {
        type = new MessageType<>(real.layout(), shown -> real.view(keep(shown)), shown -> real.writer(keep(shown)));
    }

    private Window keep(Window shown) {
        window = shown;
        return shown;
    }

    Window window() {
        return Objects.requireNonNull(window);
    }
}
