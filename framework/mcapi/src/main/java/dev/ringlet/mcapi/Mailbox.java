package dev.ringlet.mcapi;

import dev.ringlet.mcapi.internal.EndpointTable;
import dev.ringlet.mcapi.internal.LaneTable;
import dev.ringlet.mcapi.internal.LaneTable.Side;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/** The lanes by which messages reach one endpoint. */
final class Mailbox extends Gate {
    private final Node node;
    private final LaneTable lanes;
    private final EndpointTable endpoints;
    private final long token;
    private final BitSet known = new BitSet();

    /** Highest priority first, and within a priority the one that has waited longest. */
    private final List<Inlet> inlets = new ArrayList<>();

    private long news = -1;
    private int ready;
    private int length;
    private @Nullable RemoteEndpoint sender;
    private boolean closed;

    Mailbox(Node node, long token) {
        this.node = node;
        this.token = token;
        lanes = node.partition.lanes;
        endpoints = node.partition.endpoints;
    }

    @Override
    Status poll() {
        if (closed) {
            return Status.ERR_ENDP_INVALID;
        }
        catchUp();
        for (ready = 0; ready < inlets.size(); ) {
            Status status = inlets.get(ready).poll();
            if (status == Status.SUCCESS) {
                return status;
            }
            if (status == Status.PENDING) {
                ready++;
            } else {
                Inlet finished = inlets.remove(ready);
                known.clear(finished.lane);
                finished.close();
            }
        }
        return Status.PENDING;
    }

    private void catchUp() {
        long now = endpoints.news(token);
        if (now != news) {
            news = now;
            findNewLanes();
        }
    }

    private void findNewLanes() {
        for (int lane = 0; lane < lanes.size(); lane++) {
            if (lanes.holder(lane, Side.READER) == token && !known.get(lane) && lanes.carriesMessages(lane)) {
                Inlet inlet = new Inlet(node, lane, lanes.route(lane));
                int place = 0;
                while (place < inlets.size() && priorityAt(place) <= inlet.route.priority()) {
                    place++;
                }
                inlets.add(place, inlet);
                known.set(lane);
            }
        }
    }

    private int priorityAt(int place) {
        return inlets.get(place).route.priority();
    }

    Status take(MutableDirectBuffer into) {
        Inlet inlet = inlets.get(ready);
        length = inlet.reader.length();
        sender = inlet.sender;
        if (length > into.capacity()) {
            return Status.ERR_MSG_TRUNCATED;
        }
        inlet.takeBytes(into);
        for (int place = ready; place + 1 < inlets.size() && priorityAt(place + 1) == priorityAt(place); place++) {
            Collections.swap(inlets, place, place + 1);
        }
        return Status.SUCCESS;
    }

    @Override
    Status pass(Request request) {
        Status status = take(request.target);
        request.length = length;
        request.endpoint = sender;
        return status;
    }

    int length() {
        return length;
    }

    RemoteEndpoint sender() {
        if (sender == null) {
            throw new McapiException(Status.ERR_PARAMETER, "no message has come", "ask after a receive");
        }
        return sender;
    }

    int available() {
        catchUp();
        int sum = 0;
        for (int place = 0; place < inlets.size(); place++) {
            sum += inlets.get(place).available();
        }
        return sum;
    }

    /** The endpoint lets go of the lanes. */
    void close() {
        closed = true;
    }
}
