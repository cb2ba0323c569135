package dev.ringlet.atomics.jni;

import dev.ringlet.atomics.conformance.ConformanceKit;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
@EnabledIf("dev.ringlet.affinity.NativeLibrary#isAvailable")
class ExampleConformsTest extends ConformanceKit {
    @TempDir
    Path folder;

    @Override
    protected String provider() {
        return "jni@" + Gcc.build(Path.of("example/board.c"), folder);
    }
}
