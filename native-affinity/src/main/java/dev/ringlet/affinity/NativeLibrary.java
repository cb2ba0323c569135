package dev.ringlet.affinity;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * The C library behind this package, loaded from the jar on first use.
 *
 * <p>It is loaded from a private copy under {@code java.io.tmpdir}, which is deleted at once. If that folder is
 * missing, full or mounted {@code noexec}, {@code /dev/shm} and then the home folder are tried. The system property
 * {@code ringlet.native=false} prevents loading.
 */
public final class NativeLibrary {
    private static final String FILE_NAME = "libringlet.so";
    private static final String LOADED = "";
    private static final String PROBLEM = load();
    private static final boolean AVAILABLE = PROBLEM.isEmpty();

    private NativeLibrary() {}

    /** Whether pinning, scheduling, memory locking and futexes can be used. */
    public static boolean isAvailable() {
        return AVAILABLE;
    }

    /** The cause and its remedy, in whole sentences; empty if the library is available. */
    public static String whyUnavailable() {
        return PROBLEM;
    }

    private static String load() {
        if ("false".equalsIgnoreCase(System.getProperty("ringlet.native"))) {
            return "Ringlet's native library is switched off. Remove -Dringlet.native=false to use it.";
        }
        String system = System.getProperty("os.name");
        if (!"Linux".equals(system)) {
            return "Ringlet's native library does not support " + system + ". Run on Linux to use it.";
        }
        String platform = "linux-" + System.getProperty("os.arch");
        try (InputStream library = NativeLibrary.class.getResourceAsStream(platform + "/" + FILE_NAME)) {
            if (library == null) {
                return "This build of Ringlet has no native library for " + platform
                        + ". Install gcc and rebuild Ringlet on such a machine.";
            }
            return loadFromAnyFolder(library.readAllBytes());
        } catch (IOException e) {
            return "Ringlet's native library cannot be read from its jar (" + e + "). Rebuild or reinstall Ringlet.";
        } catch (IllegalCallerException e) {
            Module module = NativeLibrary.class.getModule();
            return "This JVM denies Ringlet native access. Start it with --enable-native-access="
                    + (module.isNamed() ? module.getName() : "ALL-UNNAMED") + ".";
        }
    }

    private static String loadFromAnyFolder(byte[] library) {
        String[] folders = {System.getProperty("java.io.tmpdir"), "/dev/shm", System.getProperty("user.home")};
        StringBuilder failures = new StringBuilder();
        for (String folder : folders) {
            try {
                loadFrom(Path.of(folder).toAbsolutePath(), library);
                return LOADED;
            } catch (IOException | InvalidPathException | UnsatisfiedLinkError e) {
                failures.append("\n  ").append(folder).append(": ").append(e);
            }
        }
        return "Ringlet's native library could not be loaded. Set -Djava.io.tmpdir to a writable folder that is not"
                + " mounted noexec, or rebuild Ringlet if it was built for another C library. Tried:" + failures;
    }

    /**
     * The JVM loads only files that have a name, so a process killed within this method leaves the copy behind. To keep
     * that moment short it uses no channel, which would load many classes and fail on an interrupted thread.
     */
    private static void loadFrom(Path parent, byte[] library) throws IOException {
        // Files.createTempDirectory would spend tens of milliseconds seeding a SecureRandom. A guessable name is safe
        // here, because creation fails if anything has that name already.
        Path folder = parent.resolve("libringlet-" + Long.toHexString(System.nanoTime()));
        File copy = folder.resolve(FILE_NAME).toFile();
        Files.createDirectory(
                folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        try {
            try (OutputStream out = new FileOutputStream(copy)) {
                out.write(library);
            }
            System.load(copy.getPath());
        } finally {
            copy.delete();
            folder.toFile().delete();
        }
    }
}
