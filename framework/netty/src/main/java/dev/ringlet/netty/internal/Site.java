package dev.ringlet.netty.internal;

import dev.ringlet.actor.Context;
import dev.ringlet.actor.Param;
import dev.ringlet.actor.Setup;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelPipeline;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;

/** What the parts of one bridge share. */
final class Site {
    final Context context;
    final Kind kind;
    final Address address;
    final Security security;
    final Limits limits;
    final Ledger ledger;

    private final List<Constructor<? extends ChannelHandler>> handlers = new ArrayList<>();

    Site(Setup setup) {
        context = setup.context();
        kind = Params.choice(setup.param("kind"), Kind.class);
        address = new Address(setup, kind);
        limits = Limits.read(setup, kind);
        security = new Security(setup, kind, address);
        ledger = new Ledger(setup, limits.connections());
        Param names = setup.param("handlers");
        for (String name : Params.words(names)) {
            try {
                handlers.add(load(name).asSubclass(ChannelHandler.class).getConstructor());
            } catch (ReflectiveOperationException | ClassCastException e) {
                throw names.invalid(name + " must be a public Netty ChannelHandler on the classpath,"
                        + " with a public constructor that takes nothing");
            }
        }
    }

    /** A nested class may be written {@code Outer.Inner}, as an actor's may. */
    private static Class<?> load(String name) throws ClassNotFoundException {
        try {
            return Class.forName(name, false, Thread.currentThread().getContextClassLoader());
        } catch (ClassNotFoundException e) {
            int dot = name.lastIndexOf('.');
            if (dot < 0) {
                throw e;
            }
            return load(name.substring(0, dot) + '$' + name.substring(dot + 1));
        }
    }

    /** Adds a new instance of each of the user's handlers. */
    void addHandlers(ChannelPipeline pipeline) {
        for (Constructor<? extends ChannelHandler> handler : handlers) {
            try {
                pipeline.addLast(handler.newInstance());
            } catch (ReflectiveOperationException e) {
                context.failRun(
                        "cannot make a " + handler.getName() + ": " + (e.getCause() == null ? e : e.getCause()));
            }
        }
    }
}
