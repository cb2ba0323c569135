package dev.ringlet.netty.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DatagramPacket;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.NetUtil;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.util.regex.Pattern;

/** A connection that has a Netty channel to itself. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails comes to exceptionCaught.
final class SocketConnection extends Connection {
    private static final Pattern HTTP_REQUEST = Pattern.compile("[A-Z]+ /\\S* HTTP/1\\.[01]");

    private final Channel channel;
    private final Framing framing;
    private final boolean dials;
    private boolean firstFrame = true;
    private long stalledSince;

    SocketConnection(Switchboard board, Channel channel, Framing framing) {
        super(board);
        this.channel = channel;
        this.framing = framing;
        dials = site.kind.dials();
    }

    void install() {
        framing.install(channel.pipeline());
        channel.pipeline().addLast(new Door());
        site.addHandlers(channel.pipeline());
        channel.pipeline().addLast(new Tail());
    }

    @Override
    void write(ByteBuf frame) {
        if (dropIfOverflowing()) {
            frame.release();
        } else {
            channel.write(frame, channel.voidPromise());
        }
    }

    private boolean dropIfOverflowing() {
        if (dials || isClosing() || !overflows()) {
            return false;
        }
        channel.flush(); // The kernel may yet have room.
        if (!channel.isActive() || !overflows()) {
            return false;
        }
        drop();
        return true;
    }

    private boolean overflows() {
        return channel.isActive()
                && channel.bytesBeforeWritable() + channel.config().getWriteBufferLowWaterMark() > site.limits.buffer();
    }

    private void drop() {
        site.ledger.dropped(toString());
        cut();
    }

    @Override
    void flush() {
        channel.flush();
    }

    /** A client whose answers pile up is not read, so that it can catch up. A server may be waiting to write to us. */
    @Override
    void regulate() {
        if (!isClosing()) {
            channel.config().setAutoRead(!isHeld() && (dials || channel.isWritable()));
        }
    }

    @Override
    void hangUp() {
        if (site.kind == Kind.WEBSOCKET && wasOpened()) {
            channel.write(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
        }
        Closing.gently(channel);
    }

    @Override
    void abort() {
        Closing.abruptly(channel);
    }

    @Override
    boolean isBehind() {
        return channel.bytesBeforeUnwritable() < channel.config().getWriteBufferHighWaterMark();
    }

    @Override
    void expire(long now) {
        boolean stalled = !dials && isOpen() && !channel.isWritable();
        if (stalled && now - stalledSince > site.limits.patience().toNanos()) {
            drop();
        } else {
            super.expire(now);
        }
    }

    private void refuse(String why) {
        site.ledger.refused(this + ": " + why);
        sendError(why);
        close();
    }

    @Override
    public String toString() {
        return channel.remoteAddress() instanceof InetSocketAddress peer
                ? NetUtil.toSocketAddressString(peer)
                : "connection " + number;
    }

    /** Opens the connection after its handshakes. The user's handlers, behind it, get no frame before that. */
    private final class Door extends ChannelInboundHandlerAdapter {
        @Override
        public void channelActive(ChannelHandlerContext context) {
            if (!board.admit(SocketConnection.this)) {
                cut();
            } else if (!site.security.isEncrypted()) {
                connected(context);
            }
            context.fireChannelActive();
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof SslHandshakeCompletionEvent handshake) {
                if (handshake.isSuccess()) {
                    connected(context);
                } else if (!isClosing()) {
                    site.ledger.refused(SocketConnection.this + ": TLS failed with " + handshake.cause());
                    cut();
                }
            } else if (event instanceof WebSocketServerProtocolHandler.HandshakeComplete) {
                open();
            }
            context.fireUserEventTriggered(event);
        }

        private void connected(ChannelHandlerContext context) {
            byte[] token = site.security.token();
            if (dials && token != null) {
                context.writeAndFlush(Unpooled.wrappedBuffer(token));
            }
            if (dials || (token == null && site.kind != Kind.WEBSOCKET)) {
                open();
            }
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object input) {
            boolean first = firstFrame;
            firstFrame = false;
            if (input instanceof PongWebSocketFrame) {
                touch();
            } else if (input instanceof ByteBuf frame && !wasOpened() && !hasEnded()) {
                if (site.security.accepts(ByteBufUtil.getBytes(frame))) {
                    open();
                } else {
                    refuse("the first frame must be the token");
                }
            } else if (first && input instanceof ByteBuf frame && isFromABrowser(frame)) {
                refuse("this port does not speak HTTP");
            } else if (!hasEnded()) {
                context.fireChannelRead(input instanceof DatagramPacket packet ? packet.content() : input);
                return;
            }
            ReferenceCountUtil.release(input);
        }

        /** Any web page can POST to a port on loopback, and the lines of its body would pass for frames. */
        private boolean isFromABrowser(ByteBuf line) {
            return guardsLines()
                    && HTTP_REQUEST.matcher(line.toString(ISO_8859_1)).matches();
        }
    }

    private boolean guardsLines() {
        return site.kind == Kind.TCP_SERVER && framing instanceof Framing.Lines;
    }

    private final class Tail extends SimpleChannelInboundHandler<Object> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, Object input) {
            if (!(input instanceof ByteBuf frame)) {
                throw new IllegalStateException("the last handler must pass on a ByteBuf, not " + input.getClass());
            }
            receive(frame);
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            dropIfOverflowing(); // Handlers answer by themselves, as to a ping.
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            stalledSince = System.nanoTime();
            regulate();
            board.writable(SocketConnection.this, channel.isWritable());
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof ChannelInputShutdownEvent) {
                if (dials || !wasOpened() || !board.sends()) {
                    close();
                } else {
                    end();
                }
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            gone();
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
            if (isClosing() || failure instanceof PortUnreachableException) {
                return;
            }
            if (failure instanceof IOException) {
                cut();
            } else if (failure instanceof TooLongFrameException && wasOpened()) {
                complain(Malformed.tooLong(board.longestFrame));
                // A browser's first line can be made too long to be recognised.
                if (!framing.survivesLongFrames() || (firstFrame && guardsLines())) {
                    close();
                }
            } else if (failure instanceof DecoderException) {
                complain(String.valueOf(failure.getMessage()));
                close();
            } else {
                site.context
                        .warn()
                        .add("closing " + SocketConnection.this + " after " + failure)
                        .end();
                close();
            }
        }
    }
}
