package dev.ringlet.atomics.conformance;

import dev.ringlet.atomics.AtomicsProvider;
import dev.ringlet.atomics.Capabilities;
import dev.ringlet.atomics.Core;
import dev.ringlet.atomics.Device;
import dev.ringlet.atomics.Selection;
import dev.ringlet.atomics.cpu.CpuProvider;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.AtomicBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The cpu provider, with one fault for each variant. */
public final class Broken implements AtomicsProvider {
    private static final Selection PLAIN = new Selection("", Optional.empty());
    private static final int FAIR_BANK = 256;

    @Override
    public String name() {
        return "broken";
    }

    @Override
    public List<String> variants() {
        return List.of("open-door", "barging", "eager-try", "blind", "forgetful", "plain-words");
    }

    @Override
    public Capabilities capabilities(Selection selection) {
        return new CpuProvider().capabilities(PLAIN);
    }

    @Override
    public Device open(Selection selection, Path directory) {
        Device cpu = new CpuProvider().open(PLAIN, directory);
        String fault = selection.variant();
        return new Device() {
            @Override
            public Core core(int number) {
                return new Faulty(cpu.core(number), fault);
            }

            @Override
            public AtomicBuffer wrap(ByteBuffer memory, int offset, int length) {
                return fault.equals("plain-words")
                        ? new Racy(memory, offset, length)
                        : cpu.wrap(memory, offset, length);
            }
        };
    }

    private static final class Racy extends UnsafeBuffer {
        Racy(ByteBuffer memory, int offset, int length) {
            super(memory, offset, length);
        }

        @Override
        public int getAndAddInt(int index, int delta) {
            int found = getIntVolatile(index);
            LockSupport.parkNanos(1);
            putIntVolatile(index, found + delta);
            return found;
        }
    }

    private record Faulty(Core cpu, String fault) implements Core {
        @Override
        public void reset() {
            cpu.reset();
        }

        @Override
        public void acquire(int lock) {
            if (!fault.equals("open-door")) {
                cpu.acquire(chosen(lock));
            }
        }

        @Override
        public boolean tryAcquire(int lock) {
            return cpu.tryAcquire(chosen(lock)) || fault.equals("eager-try");
        }

        @Override
        public void release(int lock) {
            if (!fault.equals("open-door")) {
                cpu.release(chosen(lock));
            }
        }

        /** A spin lock in place of a fair one. */
        private int chosen(int lock) {
            return fault.equals("barging") ? lock % FAIR_BANK : lock;
        }

        /** Committing each read by itself leaves nothing to validate. */
        @Override
        public int read(int word) {
            int value = cpu.read(word);
            if (fault.equals("blind")) {
                cpu.commit();
            }
            return value;
        }

        @Override
        public void write(int word, int value) {
            if (!fault.equals("forgetful") || word % 16 != 15) {
                cpu.write(word, value);
            }
        }

        @Override
        public boolean commit() {
            return cpu.commit();
        }
    }
}
