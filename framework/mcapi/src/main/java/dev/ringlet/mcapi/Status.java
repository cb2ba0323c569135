package dev.ringlet.mcapi;

/** MCAPI's and MRAPI's status codes, without their prefixes. */
public enum Status {
    /** It is done. */
    SUCCESS,
    /** The request has not finished. */
    PENDING,
    /** The time ran out, and nothing was done. */
    TIMEOUT,
    /** Ringlet's own: it succeeded, but the last holder died, so what is guarded may be half changed. */
    OWNER_DIED,
    /** An argument is out of range. */
    ERR_PARAMETER,
    /** The folder or the pool cannot be had. */
    ERR_NODE_INITFAILED,
    /** The node has a live owner. */
    ERR_NODE_INITIALIZED,
    /** The node has been closed. */
    ERR_NODE_NOTINIT,
    /** A domain, node or port is out of range. */
    ERR_PORT_INVALID,
    /** The node has an endpoint on that port already. */
    ERR_ENDP_EXISTS,
    /** Every endpoint of the pool is in use. */
    ERR_ENDP_LIMIT,
    /** The endpoint has been deleted by this node, or belongs to another {@link Mcapi}. */
    ERR_ENDP_INVALID,
    /** The other endpoint has been deleted, or its node has died. */
    ERR_ENDP_DELETED,
    /** An attribute is out of range. */
    ERR_ATTR_VALUE,
    /** Every lane is in use. */
    ERR_MEM_LIMIT,
    /** The priority is out of range. */
    ERR_PRIORITY,
    /** The message is longer than the receiver takes. */
    ERR_MSG_SIZE,
    /** The buffer is too short for the message, which stays in the queue. */
    ERR_MSG_TRUNCATED,
    /** The packet is longer than the receiver takes. */
    ERR_PKT_SIZE,
    /** A packet is released twice, or is still held. */
    ERR_BUF_INVALID,
    /** The endpoint is part of a channel. */
    ERR_CHAN_CONNECTED,
    /** The channel carries something else. */
    ERR_CHAN_TYPE,
    /** The endpoint is the other end of the channel. */
    ERR_CHAN_DIRECTION,
    /** This end is open. */
    ERR_CHAN_OPEN,
    /** This end has been closed. */
    ERR_CHAN_NOTOPEN,
    /** The other end has been closed. A receiver has had all that was sent. */
    ERR_CHAN_CLOSEPENDING,
    /** The node at the other end has died. A receiver has had all that was sent. */
    ERR_TRANSMISSION,
    /** Every request of this process is in use. */
    ERR_REQUEST_LIMIT,
    /** The request is not under way, is still pending, or is another node's. */
    ERR_REQUEST_INVALID,
    /** The request was cancelled, or the waiting thread interrupted. */
    ERR_REQUEST_CANCELLED,
    /** There is no permit to give back. */
    ERR_SEM_NOTLOCKED,
    /** The caller holds the lock already. */
    ERR_RWL_LOCKED,
    /** The caller does not hold the lock. */
    ERR_RWL_NOTLOCKED
}
