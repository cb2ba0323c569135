package dev.ringlet.netty.internal;

import dev.ringlet.actor.Param;
import dev.ringlet.actor.Setup;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Serves each of a bridge's ports under its name: GET for a state channel and POST for a call channel. */
final class HttpService implements Service {
    final Site site;
    final WebGuard guard;
    final Map<String, Route> routes = new TreeMap<>();
    final Set<HttpConnection> connections = new HashSet<>();

    HttpService(Setup setup, Site site) {
        this.site = site;
        guard = new WebGuard(setup, site);
        Duration timeout = Params.positive(setup.param("timeout"), "5s");
        for (String port : Params.words(setup.param("routes"))) {
            Param state = setup.param("state." + port);
            routes.put(
                    "/" + port,
                    state.isSet()
                            ? new Route.State(setup, port, new Codec(state, false))
                            : new Route.Call(setup, port, site, timeout));
        }
    }

    @Override
    public void serve(Channel channel) {
        if (site.ledger.isFull()) {
            site.ledger.refusedAsFull();
            Closing.abruptly(channel);
            return;
        }
        new HttpConnection(this, channel).install();
    }

    @Override
    public void close() {
        List.copyOf(connections).forEach(HttpConnection::stop);
    }
}
