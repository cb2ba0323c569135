package dev.ringlet.codegen;

import java.util.List;

/** An enum, stored as its ordinal. */
record Enumeration(TypeName type, List<String> constants) implements Value {
    Unsigned ordinal() {
        return Unsigned.upTo(constants.size() - 1);
    }

    @Override
    public int size() {
        return ordinal().size();
    }
}
