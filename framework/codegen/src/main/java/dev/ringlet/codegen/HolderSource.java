package dev.ringlet.codegen;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Writes the class that holds a message's {@code TYPE}. */
final class HolderSource {
    private final Struct struct;
    private final Source out;

    private HolderSource(Struct struct) {
        this.struct = struct;
        this.out = new Source(struct, struct.holder());
    }

    static Source of(Struct struct) {
        return new HolderSource(struct).write();
    }

    private Source write() {
        out.openClass("The message type of {@link " + out.ref(struct.type()) + "}.", "final class " + struct.plural());
        out.line("public static final #MessageType<" + struct.view().simple() + ", "
                + struct.writer().simple() + "> TYPE = new #MessageType<>(");
        List<String> lines = struct.layout().lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            out.line((i == 0 ? "    \"" : "    + \"") + lines.get(i) + (i < lines.size() - 1 ? "\\n\"" : "\","));
        }
        factory(struct.view(), "window, 0", ",");
        factory(struct.writer(), struct.tail().isPresent() ? "window, 0, true" : "window, 0", ");");

        Set<String> guards = new LinkedHashSet<>();
        collectGuards(struct, guards);
        if (!guards.isEmpty()) {
            out.member("", "static");
            guards.forEach(out::statement);
            out.close();
        }
        return out.member("", "private " + struct.plural() + "()").close().close();
    }

    /** A class rather than a lambda, which a starting JVM would have to spin. */
    private void factory(TypeName flyweight, String arguments, String after) {
        out.line("    new #Function<#Window, " + flyweight.simple() + ">() {")
                .line("        @#Override public " + flyweight.simple() + " apply(#Window window) {")
                .line("            return new " + flyweight.simple() + "(" + arguments + ");")
                .line("        }")
                .line("    }" + after);
    }

    /** Offsets and ordinals are fixed here, but a type from another package may be replaced with its jar. */
    private void collectGuards(Struct within, Set<String> guards) {
        for (Field field : within.fields()) {
            TypeName type = field.value().type();
            boolean near = type.packageName().equals(struct.type().packageName());
            if (field.value() instanceof Struct nested) {
                if (near) {
                    collectGuards(nested, guards);
                } else {
                    guards.add(guard(
                            type,
                            out.ref(nested.holder()) + ".TYPE",
                            nested.layout().hashCode()));
                }
            } else if (field.value() instanceof Enumeration enumeration && !near) {
                guards.add(guard(
                        type,
                        out.ref(type) + ".values()",
                        enumeration.constants().hashCode()));
            }
        }
    }

    private String guard(TypeName type, String actual, int hash) {
        return "#Fields.requireUnchanged(\"" + struct.type().qualified() + "\", \"" + type.qualified() + "\", " + actual
                + ", " + hash + ")";
    }
}
