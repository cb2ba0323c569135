package dev.ringlet.atomics.mmio;

import dev.ringlet.atomics.conformance.ConformanceKit;
import java.util.Locale;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

/** Each class is named for its variant. */
class ConformsTest {
    abstract static class Emulated extends ConformanceKit {
        @Override
        protected String provider() {
            return "mmio:" + getClass().getSimpleName().toLowerCase(Locale.ROOT);
        }
    }

    @Nested
    class Hardlock extends Emulated {}

    @Nested
    @Tag("long")
    class Global extends Emulated {}

    @Nested
    @Tag("long")
    class Cam extends Emulated {}

    @Nested
    @Tag("long")
    class Jlu extends Emulated {}

    @Nested
    @Tag("long")
    class Async extends Emulated {}

    @Nested
    @Tag("long")
    class Cas extends Emulated {}

    @Nested
    @Tag("long")
    class Rttm extends Emulated {}
}
