package dev.ringlet.deploy.internal.record;

import dev.ringlet.deploy.internal.document.Findings;
import dev.ringlet.deploy.internal.document.Section;
import java.util.Set;

/** The {@code record} key of a deployment. */
public final class Recording {
    public static Recording read(Section top, Set<String> actors, Findings findings) {
        return new Recording();
    }
}
