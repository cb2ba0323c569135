package dev.ringlet.netty.internal;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The socket of a UDP server. Each address that sends to it is a connection, until it has been idle. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails comes to exceptionCaught.
final class UdpPeers extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Switchboard board;
    private final Channel channel;
    private final Map<InetSocketAddress, Peer> peers = new HashMap<>();
    private final Set<Peer> held = new HashSet<>();

    UdpPeers(Switchboard board, Channel channel) {
        this.board = board;
        this.channel = channel;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
        // If nobody can tell senders apart, one connection does for them all, and their number has no limit.
        InetSocketAddress sender = board.tellsPeersApart() ? packet.sender() : packet.recipient();
        Peer peer = peers.get(sender);
        if (peer == null) {
            peer = new Peer(sender);
            if (!board.admit(peer)) {
                return;
            }
            peers.put(sender, peer);
            peer.open();
        }
        peer.latestSender = packet.sender();
        peer.receive(packet.content());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        board.site.context.warn().add("lost a datagram to " + failure).end();
    }

    private final class Peer extends Connection {
        private final InetSocketAddress key;
        private InetSocketAddress latestSender;

        Peer(InetSocketAddress key) {
            super(UdpPeers.this.board);
            this.key = key;
            latestSender = key;
        }

        @Override
        void write(ByteBuf frame) {
            if (!channel.isWritable()) {
                channel.flush();
            }
            if (channel.isWritable()) {
                channel.write(new DatagramPacket(frame, latestSender), channel.voidPromise());
            } else {
                frame.release();
                site.ledger.dropped("a datagram for " + NetUtil.toSocketAddressString(latestSender));
            }
        }

        @Override
        void flush() {
            channel.flush();
        }

        @Override
        void regulate() {
            if (isHeld()) {
                held.add(this);
            } else {
                held.remove(this);
            }
            channel.config().setAutoRead(held.isEmpty());
        }

        @Override
        void hangUp() {
            flush();
            abort();
        }

        @Override
        void abort() {
            peers.remove(key, this);
            gone();
        }

        @Override
        boolean isBehind() {
            return !channel.isWritable();
        }
    }
}
