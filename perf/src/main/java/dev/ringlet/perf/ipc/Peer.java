package dev.ringlet.perf.ipc;

import dev.ringlet.transport.ChannelKind;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What Ringlet is measured against. */
enum Peer {
    AERON("aeron-ipc", "AeronPeer", true),
    AGRONA("agrona", "AgronaPeer", true),
    FLOOR("floor", "FloorPeer", false);

    static final List<Peer> ALL = List.of(values());

    private static final String PACKAGE = "dev.ringlet.perf.peer.";

    final String label;
    final boolean streams;
    private final String className;

    Peer(String label, String className, boolean streams) {
        this.label = label;
        this.className = className;
        this.streams = streams;
    }

    /** Connects one side of every peer, with messages as long as those of {@code kind}. */
    static List<Contender> connectAll(Path folder, boolean leader, ChannelKind kind)
            throws ReflectiveOperationException, IOException {
        // Ringlet's own copy of Agrona has read this already, and keeps the checks that its users have.
        System.setProperty("agrona.disable.bounds.checks", "true");
        List<Contender> contenders = new ArrayList<>();
        for (Peer peer : ALL) {
            contenders.add(new Isolation()
                    .loadClass(PACKAGE + peer.className)
                    .asSubclass(Contender.class)
                    .getConstructor(Path.class, boolean.class, boolean.class)
                    .newInstance(folder, leader, kind != ChannelKind.SCALAR));
        }
        return contenders;
    }

    /** Gives a peer its own copy of its loops and libraries, so that the compiler fits them to that peer alone. */
    private static final class Isolation extends URLClassLoader {
        Isolation() throws IOException {
            super(new URL[0], Peer.class.getClassLoader());
            for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                addURL(Path.of(entry).toUri().toURL());
            }
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(PACKAGE) && !name.startsWith("org.agrona.") && !name.startsWith("io.aeron.")) {
                return super.loadClass(name, resolve);
            }
            synchronized (getClassLoadingLock(name)) {
                Class<?> loaded = findLoadedClass(name);
                return loaded == null ? findClass(name) : loaded;
            }
        }
    }
}
