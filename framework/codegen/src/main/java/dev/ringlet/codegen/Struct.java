package dev.ringlet.codegen;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A {@code @Message} record, laid out. */
record Struct(TypeName type, String plural, boolean isPublic, List<Field> fields) implements Value {
    TypeName view() {
        return type.sibling(type.simple() + "View");
    }

    TypeName writer() {
        return type.sibling(type.simple() + "Writer");
    }

    /** The class that holds {@code TYPE}. */
    TypeName holder() {
        return type.sibling(plural);
    }

    @Override
    public int size() {
        return fields.isEmpty() ? 0 : Field.align((int) last().end(), alignment());
    }

    @Override
    public int alignment() {
        return fields.stream().mapToInt(Field::alignment).max().orElse(1);
    }

    /** The last field if it is a string or an array, whose unused room does not travel. */
    Optional<Field> tail() {
        return fields.isEmpty() ? Optional.empty() : Optional.of(last()).filter(Field::varies);
    }

    long flyweights() {
        return fields.stream().mapToLong(Field::flyweights).sum();
    }

    /** The levels of records, this one included. */
    int depth() {
        return 1
                + fields.stream()
                        .mapToInt(field -> field.value() instanceof Struct nested ? nested.depth() : 0)
                        .max()
                        .orElse(0);
    }

    /** The text that channels store. {@code StoredField} in the transport describes it and reads it back. */
    String layout() {
        int minSize = tail().map(Field::emptyEnd).orElse(size());
        return type.simple() + " " + minSize + ".." + size() + lines("\n");
    }

    private String lines(String start) {
        return fields.stream().map(field -> lines(start, field)).collect(Collectors.joining());
    }

    /** The lines of the layout for one field, each after {@code start}. */
    static String lines(String start, Field field) {
        String type =
                switch (field.kind()) {
                    case SINGLE -> field.value().type().simple();
                    case ARRAY -> field.value().type().simple() + "[]";
                    case STRING -> "String";
                };
        String line = start + field.offset() + " " + type + " " + field.name()
                + (field.varies() ? " max " + field.max() + " from " + field.data() : "");
        if (field.value() instanceof Enumeration enumeration) {
            return line + " of " + String.join(" ", enumeration.constants());
        }
        if (field.value() instanceof Struct nested) {
            return line + " size " + nested.size() + nested.lines(start + "  ");
        }
        return line;
    }

    private Field last() {
        return fields.get(fields.size() - 1);
    }
}
