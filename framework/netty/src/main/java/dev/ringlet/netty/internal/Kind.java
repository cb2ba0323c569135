package dev.ringlet.netty.internal;

/** The sorts of bridge. */
enum Kind {
    TCP_SERVER,
    TCP_CLIENT,
    UDP_SERVER,
    UDP_CLIENT,
    UNIX_SERVER,
    UNIX_CLIENT,
    WEBSOCKET,
    HTTP;

    boolean dials() {
        return this == TCP_CLIENT || this == UDP_CLIENT || this == UNIX_CLIENT;
    }

    boolean isUdp() {
        return this == UDP_SERVER || this == UDP_CLIENT;
    }

    boolean isUnix() {
        return this == UNIX_SERVER || this == UNIX_CLIENT;
    }

    boolean isWeb() {
        return this == WEBSOCKET || this == HTTP;
    }
}
