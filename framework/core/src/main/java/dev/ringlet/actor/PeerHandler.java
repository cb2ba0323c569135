package dev.ringlet.actor;

/** Learns of a peer's death and return. The two always alternate, though quick restarts may merge into one. */
@FunctionalInterface
public interface PeerHandler {
    void onPeer(String actor, boolean present);
}
