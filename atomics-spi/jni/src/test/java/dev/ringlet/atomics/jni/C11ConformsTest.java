package dev.ringlet.atomics.jni;

import dev.ringlet.atomics.conformance.ConformanceKit;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf("dev.ringlet.affinity.NativeLibrary#isAvailable")
class C11ConformsTest extends ConformanceKit {
    @Override
    protected String provider() {
        return "jni";
    }
}
