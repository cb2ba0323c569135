package dev.ringlet.codegen;

import static dev.ringlet.codegen.Source.at;
import static dev.ringlet.codegen.Source.end;

/** Writes the flyweight that fills a message. Each setter checks before it changes anything. */
final class WriterSource {
    private final Struct struct;
    private final String writer;
    private final Source out;

    private WriterSource(Struct struct) {
        this.struct = struct;
        this.writer = struct.writer().simple();
        this.out = new Source(struct, struct.writer());
    }

    static Source of(Struct struct) {
        return new WriterSource(struct).write();
    }

    private Source write() {
        out.openClass(
                "Writes and reads {@link " + out.ref(struct.type()) + "} in place.",
                "final class " + writer + " extends " + struct.view().simple());
        constructors();
        for (Field field : struct.fields()) {
            switch (field.kind()) {
                case SINGLE -> single(field);
                case ARRAY -> array(field);
                case STRING -> string(field);
            }
        }
        set();
        copyFrom();
        return out.close();
    }

    private void constructors() {
        boolean hasTail = struct.tail().isPresent();
        if (hasTail) {
            out.line("/** Whether this is the whole message, which then ends where its last field does. */")
                    .statement("private final boolean outermost");
        }
        out.member(
                "For generated code: the record starts at {@code base}.",
                out.visibility() + writer + "(#Window window, int base)");
        if (hasTail) {
            out.statement("this(window, base, false)").close();
            out.member("", writer + "(#Window window, int base, boolean outermost)");
        }
        out.statement(struct.flyweights() > 0 ? "super(window, base, true)" : "super(window, base)");
        if (hasTail) {
            out.statement("this.outermost = outermost");
        }
        out.close();
    }

    private void single(Field field) {
        if (field.value() instanceof Struct nested) {
            narrow(field, nested, "", "");
        }
        setter("", field.name(), type(field) + " value")
                .statement(
                        field.value() instanceof Struct
                                ? "this." + field.name() + "().set(value)"
                                : store(field, at(field.offset())))
                .returns("this");
    }

    private void array(Field field) {
        count(field);
        String index = "#Fields.index(index, this." + field.counter() + "(), " + out.label(field) + ")";
        setter("", field.name(), "int index, " + type(field) + " value")
                .statement(
                        field.value() instanceof Struct
                                ? "this." + field.name() + "(index).set(value)"
                                : store(field, at(field, index)))
                .returns("this");
        if (field.value() instanceof Struct nested) {
            narrow(field, nested, "int index", "index");
            out.member(
                    "Adds an element of zeroes, and returns it to be filled.",
                    "public " + out.ref(nested.writer()) + " " + field.after("add") + "()");
        } else {
            setter("Adds an element.", field.after("add"), type(field) + " value");
        }
        out.statement("int index = this." + field.counter() + "()")
                .returns("this." + field.counter() + "(index + 1)." + field.name()
                        + (field.value() instanceof Struct ? "(index)" : "(index, value)"));
        setter("Replaces all the elements.", field.name(), type(field) + "[] values");
        if (field.isByteArray()) {
            out.returns("this." + field.name() + "(values, 0, values.length)");
            bytes(field);
        } else {
            out.statement("this." + field.counter() + "(values.length)")
                    .open("for (int i = 0; i < values.length; i++)")
                    .statement("this." + field.name() + "(i, values[i])")
                    .close()
                    .returns("this");
        }
    }

    private void count(Field field) {
        setter(
                        "Sets the number of elements, at most " + field.max() + ". New ones are zero.",
                        field.counter(),
                        "int count")
                .statement(requireRoom(field))
                .statement("int old = this." + field.counter() + "()")
                .statement("int oldEnd = " + end(field, "old"))
                .statement("int end = " + end(field, "count"));
        resize(field, "end");
        out.statement("#Fields.zero(window, base + oldEnd, base + end)");
        storeCount(field);
    }

    private void bytes(Field field) {
        setter(
                        "Replaces all the elements with {@code count} bytes from {@code offset}.",
                        field.name(),
                        "byte[] values, int offset, int count")
                .statement(requireRoom(field))
                .statement("#Objects.checkFromIndexSize(offset, count, values.length)");
        resize(field, end(field, "count"));
        out.statement("#Fields.copy(values, offset, window, " + at(field.data()) + ", count)");
        storeCount(field);
    }

    private void string(Field field) {
        setter("Sets the text, of at most " + field.max() + " UTF-8 bytes.", field.name(), "#CharSequence text")
                .statement("int count = #Utf8.measure(text, " + field.max() + ", " + out.label(field) + ")");
        resize(field, end(field, "count"));
        out.statement("#Utf8.write(window, " + at(field.data()) + ", text)");
        storeCount(field);
    }

    private void set() {
        setter("Sets every field, in order.", "set", out.ref(struct.type()) + " value");
        for (Field field : struct.fields()) {
            out.statement("this." + field.name() + "(value." + field.name() + "())");
        }
        out.returns("this");
    }

    private void copyFrom() {
        setter(
                "Sets every field, by copying the bytes.",
                "copyFrom",
                struct.view().simple() + " view");
        struct.tail()
                .ifPresentOrElse(
                        tail -> {
                            out.statement("int count = view." + tail.counter() + "()")
                                    .statement("int end = " + end(tail, "count"));
                            resize(tail, "end");
                        },
                        () -> out.statement("int end = " + struct.size()));
        out.statement("#Fields.copy(view.window, view.base, window, base, end)").returns("this");
    }

    /** Overrides a nested record's getter to return the writer that the view's constructor made. */
    private void narrow(Field field, Struct nested, String parameter, String argument) {
        String type = out.ref(nested.writer());
        out.member("", "@#Override public " + type + " " + field.name() + "(" + parameter + ")")
                .returns("(" + type + ") super." + field.name() + "(" + argument + ")");
    }

    private Source setter(String javadoc, String name, String parameters) {
        return out.member(javadoc, "public " + writer + " " + name + "(" + parameters + ")");
    }

    private void resize(Field field, String length) {
        if (struct.tail().filter(tail -> tail.name().equals(field.name())).isPresent()) {
            out.open("if (outermost)")
                    .statement("window.resize(" + length + ")")
                    .close();
        }
    }

    private void storeCount(Field field) {
        out.statement(field.count().write(at(field.offset()), "count")).returns("this");
    }

    private String requireRoom(Field field) {
        return "#Fields.requireRoom(count, " + field.max() + ", " + out.label(field) + ")";
    }

    private static String store(Field field, String offset) {
        return field.value() instanceof Enumeration enumeration
                ? enumeration.ordinal().write(offset, "value.ordinal()")
                : ((Primitive) field.value()).write(offset, "value");
    }

    private String type(Field field) {
        return out.ref(field.value().type());
    }
}
