package dev.ringlet.perf.sync;

import dev.ringlet.atomics.TransactionalMemory;
import java.util.concurrent.locks.Lock;
import org.agrona.concurrent.AtomicBuffer;

/** One thread's way to a linked stack or queue, whose elements are numbered from 1. */
interface Pile {
    int NONE = 0;

    void put(int element);

    /** An element, or {@link #NONE}. */
    int take();

    /** Makes it as new. For a pile that is empty, and that nobody else is using. */
    default void renew() {}

    /** Where a pile lies. */
    interface Words {
        int get(int word);

        void set(int word, int value);

        static Words of(AtomicBuffer memory) {
            return new Words() {
                @Override
                public int get(int word) {
                    return memory.getInt(Integer.BYTES * word);
                }

                @Override
                public void set(int word, int value) {
                    memory.putInt(Integer.BYTES * word, value);
                }
            };
        }

        static Words of(TransactionalMemory memory) {
            return new Words() {
                @Override
                public int get(int word) {
                    return memory.get(word);
                }

                @Override
                public void set(int word, int value) {
                    memory.set(word, value);
                }
            };
        }
    }

    /** A pile that is for one thread at a time, under a lock. */
    record Locked(Pile pile, Lock lock) implements Pile {
        @Override
        public void put(int element) {
            lock.lock();
            try {
                pile.put(element);
            } finally {
                lock.unlock();
            }
        }

        @Override
        public int take() {
            lock.lock();
            try {
                return pile.take();
            } finally {
                lock.unlock();
            }
        }
    }

    /** The same, with each operation a transaction. */
    final class Transacted implements Pile {
        /** The element lies in the middle of an array, so that no other thread's is in its cache line. */
        private static final int ELEMENT = 32;

        private final int[] own = new int[2 * ELEMENT];
        private final TransactionalMemory memory;
        private final Runnable put;
        private final Runnable take;

        Transacted(Pile pile, TransactionalMemory memory) {
            this.memory = memory;
            put = () -> pile.put(own[ELEMENT]);
            take = () -> own[ELEMENT] = pile.take();
        }

        @Override
        public void put(int element) {
            own[ELEMENT] = element;
            memory.atomically(put);
        }

        @Override
        public int take() {
            memory.atomically(take);
            return own[ELEMENT];
        }
    }
}
