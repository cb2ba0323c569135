package dev.ringlet.netty;

import dev.ringlet.message.Max;
import dev.ringlet.message.Message;

/**
 * The raw bytes of a line, a length-prefixed frame, a datagram or a WebSocket message, without the framing. A record of
 * your own with these two fields works the same; its {@code data} may have another size, or be a {@code String}.
 */
@Message
public record Frame(Link link, @Max(MAX_LENGTH) byte[] data) {
    public static final int MAX_LENGTH = 65_536;
}
