package dev.ringlet.apps.accounts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.atomics.Atomics;
import dev.ringlet.atomics.SharedResources;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.concurrent.AtomicBuffer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A kill seldom lands between a transfer's two stores, so here a teller's thread dies at each store in turn. */
class LockedBankTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void aTransferIsWholeOrAbsentWhereverItsTellerDies(int fatalStore) throws InterruptedException {
        try (Atomics atomics = Atomics.open("cpu", folder)) {
            Bank mortal = new LockedBank(dyingAt(fatalStore, atomics), 4, 4);
            Bank survivor = new LockedBank(atomics, 4, 4);
            Thread teller = new Thread(() -> mortal.transfer(0, 1, 100));
            teller.setUncaughtExceptionHandler((thread, death) -> {});
            teller.start();
            teller.join();

            survivor.transfer(1, 2, 10); // It meets the second of the dead teller's locks, and not the note.
            int[] balances = new int[4];
            survivor.read(balances);

            boolean noted = fatalStore > 5;
            assertThat(balances).containsExactly(noted ? 900 : 1000, noted ? 1090 : 990, 1010, 1000);
        }
    }

    private static SharedResources dyingAt(int fatalStore, Atomics atomics) {
        AtomicInteger stores = new AtomicInteger();
        return proxy(SharedResources.class, (self, request, details) -> {
            Object real = request.invoke(atomics, details);
            return !(real instanceof AtomicBuffer)
                    ? real
                    : proxy(AtomicBuffer.class, (buffer, access, arguments) -> {
                        if (access.getName().startsWith("put") && stores.incrementAndGet() == fatalStore) {
                            throw new IllegalStateException("killed");
                        }
                        return access.invoke(real, arguments);
                    });
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
