package dev.ringlet.mcapi;

/** MCAPI's and MRAPI's status codes, without their prefixes. */
public enum Status {
    SUCCESS,
    /** The request has not finished. */
    PENDING,
    /** The time ran out, and nothing was done. */
    TIMEOUT,
    /** Ringlet's own: it succeeded, but the last holder died, so what is guarded may be half changed. */
    OWNER_DIED,
    ERR_PARAMETER,
    ERR_NODE_INITFAILED,
    ERR_NODE_INITIALIZED,
    ERR_NODE_NOTINIT,
    ERR_PORT_INVALID,
    ERR_ENDP_EXISTS,
    ERR_ENDP_LIMIT,
    /** The endpoint has been deleted by this node, or belongs to another {@link Mcapi}. */
    ERR_ENDP_INVALID,
    /** The other endpoint has been deleted, or its node has died. */
    ERR_ENDP_DELETED,
    ERR_ATTR_VALUE,
    /** Every lane is in use. */
    ERR_MEM_LIMIT,
    ERR_PRIORITY,
    ERR_MSG_SIZE,
    /** The buffer is too short for the message, which stays in the queue. */
    ERR_MSG_TRUNCATED,
    ERR_PKT_SIZE,
    ERR_BUF_INVALID,
    ERR_CHAN_CONNECTED,
    ERR_CHAN_TYPE,
    ERR_CHAN_DIRECTION,
    ERR_CHAN_OPEN,
    /** This end has been closed. */
    ERR_CHAN_NOTOPEN,
    /** The other end has been closed. A receiver has had all that was sent. */
    ERR_CHAN_CLOSEPENDING,
    /** The node at the other end has died. A receiver has had all that was sent. */
    ERR_TRANSMISSION,
    ERR_REQUEST_LIMIT,
    ERR_REQUEST_INVALID,
    /** The request was cancelled, or the waiting thread interrupted. */
    ERR_REQUEST_CANCELLED,
    ERR_SEM_NOTLOCKED,
    ERR_RWL_LOCKED,
    ERR_RWL_NOTLOCKED
}
