package dev.ringlet.deploy.internal.check;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Setup;
import dev.ringlet.deploy.internal.document.Findings;
import dev.ringlet.deploy.internal.document.Node;
import dev.ringlet.deploy.internal.document.Place;
import dev.ringlet.runtime.internal.plan.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SizeTest {
    private static final Place HERE = new Place("big.yaml", 1);

    public static final class Idle implements Actor {
        public Idle(Setup setup) {}
    }

    @Test
    void tooManyChannelsAreRefusedBeforeAnyIsRead() {
        Node channels = new Node.Sequence(
                HERE, Collections.nCopies(Size.MAX_CHANNELS + 1, new Node.Scalar(HERE, "nonsense", Path.of(""))));
        Node root = new Node.Mapping(
                HERE,
                List.of(
                        new Node.Entry(HERE, "name", new Node.Scalar(HERE, "big", Path.of(""))),
                        new Node.Entry(HERE, "channels", channels)));
        assertThatThrownBy(() -> Checked.of(root, List.of()))
                .hasMessage("big.yaml:1: 100001 channels are too many; use at most 100000");
    }

    @Test
    void aPlanMustFitTheKernelsMappings(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("two.yaml"),
                "{name: two, actors: {a: {class: '${class}'}, b: {class: '${class}', recovery: exact}}}");
        Plan plan = Checked.load(file, Map.of("class", Idle.class.getName())).plan();

        Size.requireMappings(HERE, plan, 4099, new Findings());
        assertThatThrownBy(() -> Size.requireMappings(HERE, plan, 4098, new Findings()))
                .hasMessageContaining("take up to 4099 memory mappings")
                .hasMessageContaining("sudo sysctl vm.max_map_count=");
    }
}
