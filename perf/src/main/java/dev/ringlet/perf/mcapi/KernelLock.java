package dev.ringlet.perf.mcapi;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/**
 * A lock that the kernel keeps, for threads and processes alike: one byte in a named pipe, which its holder has read.
 * Like the reference design's System V semaphore, which Java 17 cannot call, it costs one system call to take and one to
 * give, and its waiters sleep. A file lock would cost more, and does not work between threads.
 */
final class KernelLock implements AutoCloseable {
    private final RandomAccessFile pipe;

    KernelLock(Path file) {
        try {
            pipe = new RandomAccessFile(file.toFile(), "rw");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Makes it, unlocked. It stays so only while somebody has it open. */
    static KernelLock create(Path file) throws IOException, InterruptedException {
        if (new ProcessBuilder("mkfifo", "-m", "600", file.toString())
                        .inheritIO()
                        .start()
                        .waitFor()
                != 0) {
            throw new IOException("mkfifo cannot make " + file);
        }
        KernelLock lock = new KernelLock(file);
        lock.unlock();
        return lock;
    }

    void lock() {
        try {
            pipe.readByte();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void unlock() {
        try {
            pipe.write(0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            pipe.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
