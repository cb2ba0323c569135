package dev.ringlet.journal.internal.format;

import dev.ringlet.message.internal.Layout;
import dev.ringlet.runtime.internal.plan.Parameter;
import dev.ringlet.runtime.internal.plan.Plan;
import dev.ringlet.runtime.internal.plan.Plan.ActorPlan;
import dev.ringlet.runtime.internal.plan.Plan.ChannelPlan;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that is needed to print the entries and to make the actors again. It is stored field by field, apart from the
 * plan, whose encoding may change with any release.
 */
public record Manifest(String name, List<Path> classpath, List<Member> actors) {
    /** One recorded actor. Entries give its place in this manifest. */
    public record Member(
            String name,
            String className,
            Map<String, Parameter> params,
            @Nullable Layout retained,
            List<Port> ports) {
        public static Member of(Plan plan, int index) {
            List<Port> ports = new ArrayList<>();
            for (ChannelPlan channel : plan.channels()) {
                for (List<Plan.Port> side : List.of(channel.from(), channel.to())) {
                    for (Plan.Port port : side) {
                        if (port.actor() == index) {
                            ports.add(new Port(
                                    port.name(),
                                    channel.name(),
                                    channel.shape().layout(),
                                    channel.shape().reply()));
                        }
                    }
                }
            }
            ActorPlan actor = plan.actors().get(index);
            return new Member(actor.name(), actor.className(), actor.params(), actor.retained(), ports);
        }

        /** -1 if there is no such port. */
        public int numberOf(String port) {
            int number = ports.size() - 1;
            while (number >= 0 && !ports.get(number).name().equals(port)) {
                number--;
            }
            return number;
        }

        /** The layout of an entry's payload; null if that is not a message. */
        public @Nullable Layout layoutOf(Entry entry) {
            return switch (entry.kind().payload) {
                case MESSAGE -> ports.get(entry.subject()).layout();
                case REPLY -> ports.get(entry.subject()).reply();
                case RETAINED -> retained;
                case NONE, TEXT -> null;
            };
        }

        /** The most bytes that an entry of this actor can take. */
        public int longestEntry() {
            int longest = Math.max(Entry.MAX_CHARS * Character.BYTES, sizeOf(retained));
            for (Port port : ports) {
                longest = Math.max(longest, Math.max(sizeOf(port.layout()), sizeOf(port.reply())));
            }
            return Entry.HEADER_LENGTH + longest;
        }

        private static int sizeOf(@Nullable Layout layout) {
            return layout == null ? 0 : layout.maxSize();
        }
    }

    public record Port(
            String name,
            String channel,
            Layout layout,
            @Nullable Layout reply) {}

    public void writeTo(DataOutput out) throws IOException {
        write(out, name);
        out.writeInt(classpath.size());
        for (Path entry : classpath) {
            write(out, entry.toString());
        }
        out.writeInt(actors.size());
        for (Member actor : actors) {
            write(out, actor.name(), actor.className(), textOf(actor.retained()));
            out.writeInt(actor.params().size());
            for (Parameter param : actor.params().values()) {
                write(out, param.name(), param.text(), param.base().toString());
            }
            out.writeInt(actor.ports().size());
            for (Port port : actor.ports()) {
                write(out, port.name(), port.channel(), port.layout().text(), textOf(port.reply()));
            }
        }
    }

    public static Manifest readFrom(DataInputStream in) throws IOException {
        String name = text(in);
        List<Path> classpath = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            classpath.add(Path.of(text(in)));
        }
        List<Member> actors = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            actors.add(member(in));
        }
        return new Manifest(name, classpath, actors);
    }

    private static Member member(DataInputStream in) throws IOException {
        String name = text(in);
        String className = text(in);
        Layout retained = layout(in);
        Map<String, Parameter> params = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            Parameter param = new Parameter(text(in), text(in), Path.of(text(in)));
            params.put(param.name(), param);
        }
        List<Port> ports = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            ports.add(new Port(text(in), text(in), Layout.parse(text(in)), layout(in)));
        }
        return new Member(name, className, params, retained, ports);
    }

    private static String textOf(@Nullable Layout layout) {
        return layout == null ? "" : layout.text();
    }

    private static @Nullable Layout layout(DataInputStream in) throws IOException {
        String text = text(in);
        return text.isEmpty() ? null : Layout.parse(text);
    }

    private static void write(DataOutput out, String... texts) throws IOException {
        for (String text : texts) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            out.writeInt(bytes.length);
            out.write(bytes);
        }
    }

    private static String text(DataInputStream in) throws IOException {
        return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
    }
}
