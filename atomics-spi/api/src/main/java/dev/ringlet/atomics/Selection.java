package dev.ringlet.atomics;

import java.nio.file.Path;
import java.util.Optional;

/**
 * What a user wrote after a provider's name, as in {@code mmio:hardlock@/dev/uio0}.
 *
 * @param variant one of the provider's {@linkplain AtomicsProvider#variants variants}
 * @param path a device file or a library, which need not exist
 */
public record Selection(String variant, Optional<Path> path) {}
