package dev.ringlet.mcapi;

import org.agrona.BitUtil;

/**
 * How an endpoint receives. They are fixed when it is made.
 *
 * @param length the messages that each sender can have waiting at each priority, or a state's slots; it is rounded up
 *     to a power of two, from 2
 * @param maxPayload the bytes of the longest message or packet
 */
public record Attributes(Policy policy, int length, int maxPayload) {
    /** A queue of 64, each of up to 256 bytes. */
    public static final Attributes FIFO = new Attributes(Policy.FIFO, 64, 256);

    /** Four slots, each of up to 256 bytes. */
    public static final Attributes STATE = new Attributes(Policy.STATE, 4, 256);

    private static final int MOST = 1 << 20;

    public Attributes {
        if (length < 1 || length > MOST || maxPayload < Long.BYTES || maxPayload > MOST) {
            throw new McapiException(
                    Status.ERR_ATTR_VALUE,
                    "an endpoint cannot have length " + length + " and maxPayload " + maxPayload,
                    "use a length from 1 and a maxPayload from 8, each up to " + MOST);
        }
        length = BitUtil.findNextPositivePowerOfTwo(Math.max(2, length));
    }

    public Attributes withLength(int messages) {
        return new Attributes(policy, messages, maxPayload);
    }

    public Attributes withMaxPayload(int bytes) {
        return new Attributes(policy, length, bytes);
    }

    /** The least {@link Limits#laneBytes} that has room for such an endpoint, however it is used. */
    public long laneBytes() {
        return Math.max(
                ChannelType.MESSAGE.lane(this, maxPayload).length(),
                ChannelType.PACKET.lane(this, maxPayload).length());
    }
}
