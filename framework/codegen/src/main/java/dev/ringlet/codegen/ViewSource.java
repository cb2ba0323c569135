package dev.ringlet.codegen;

import static dev.ringlet.codegen.Source.at;

import dev.ringlet.codegen.Field.Kind;
import java.util.ArrayList;
import java.util.List;

/** Writes the flyweight that reads a message. Calls say {@code this.}, without which a field named yield would fail. */
final class ViewSource {
    private final Struct struct;
    private final Source out;

    private ViewSource(Struct struct) {
        this.struct = struct;
        this.out = new Source(struct, struct.view());
    }

    static Source of(Struct struct) {
        return new ViewSource(struct).write();
    }

    private Source write() {
        out.openClass(
                "Reads {@link " + out.ref(struct.type()) + "} in place.",
                "class " + struct.view().simple());
        state();
        constructors();
        for (Field field : struct.fields()) {
            switch (field.kind()) {
                case SINGLE -> single(field);
                case ARRAY -> array(field);
                case STRING -> string(field);
            }
        }
        toRecord();
        describe();
        return out.close();
    }

    private void state() {
        for (Field field : struct.fields()) {
            if (field.value() instanceof Enumeration enumeration) {
                String type = out.ref(enumeration.type());
                out.statement("private static final " + type + "[] " + constants(field) + " = " + type + ".values()");
            }
        }
        out.statement("final #Window window").statement("final int base");
        for (Field field : struct.fields()) {
            if (field.value() instanceof Struct) {
                out.statement("private final " + type(field) + (field.varies() ? "[] " : " ") + flyweight(field));
            }
        }
    }

    private void constructors() {
        String view = struct.view().simple();
        out.member(
                "For generated code: the record starts at {@code base}.",
                out.visibility() + view + "(#Window window, int base)");
        if (struct.flyweights() > 0) {
            out.statement("this(window, base, false)").close();
            out.member("", view + "(#Window window, int base, boolean writes)");
        }
        out.statement("this.window = window").statement("this.base = base");
        for (Field field : struct.fields()) {
            if (field.value() instanceof Struct nested) {
                if (field.varies()) {
                    out.statement(flyweight(field) + " = new " + type(field) + "[" + field.max() + "]")
                            .open("for (int i = 0; i < " + field.max() + "; i++)")
                            .statement(flyweight(field) + "[i] = " + construct(nested, at(field, "i")))
                            .close();
                } else {
                    out.statement(flyweight(field) + " = " + construct(nested, at(field.offset())));
                }
            }
        }
        out.close();
    }

    private String construct(Struct nested, String offset) {
        String arguments = "(window, " + offset + ")";
        return "writes ? new " + out.ref(nested.writer()) + arguments + " : new " + out.ref(nested.view()) + arguments;
    }

    private void single(Field field) {
        out.member("", "public " + type(field) + " " + field.name() + "()")
                .returns(field.value() instanceof Struct ? flyweight(field) : read(field, at(field.offset())));
    }

    private void array(Field field) {
        counter(field, "The number of elements, at most " + field.max() + ".");
        String index = "#Fields.index(index, this." + field.counter() + "(), " + out.label(field) + ")";
        out.member("", "public " + type(field) + " " + field.name() + "(int index)")
                .returns(
                        field.value() instanceof Struct
                                ? flyweight(field) + "[" + index + "]"
                                : read(field, at(field, index)));
        if (field.isByteArray()) {
            out.member(
                            "Copies all the bytes to {@code to} at {@code offset}, and returns their number.",
                            "public int " + field.after("copy") + "(byte[] to, int offset)")
                    .statement("int count = this." + field.counter() + "()")
                    .statement("#Fields.copy(window, " + at(field.data()) + ", to, offset, count)")
                    .returns("count");
        }
    }

    private void string(Field field) {
        counter(field, "The length in UTF-8 bytes, at most " + field.max() + ".");
        String bytes = "window, " + at(field.data()) + ", this." + field.counter() + "()";
        out.member("The text as a new string, which allocates.", "public #String " + field.name() + "()")
                .returns("#Utf8.read(" + bytes + ")");
        out.member(
                        "Appends the text to {@code to}, which it returns.",
                        "public #StringBuilder " + field.after("append") + "(#StringBuilder to)")
                .returns("#Utf8.append(" + bytes + ", to)");
        out.member("", "public boolean " + field.name() + "Equals(#CharSequence text)")
                .returns("#Utf8.matches(" + bytes + ", text)");
    }

    private void counter(Field field, String javadoc) {
        String stored = field.count().read(at(field.offset()));
        out.member(javadoc, "public int " + field.counter() + "()")
                .returns("#Fields.count(" + stored + ", " + field.max() + ", " + out.label(field) + ")");
    }

    private void toRecord() {
        String record = out.ref(struct.type());
        out.member("A copy that outlives the message, which allocates.", "public " + record + " toRecord()");
        List<String> arguments = new ArrayList<>();
        for (Field field : struct.fields()) {
            String copy = field.value() instanceof Struct ? ".toRecord()" : "";
            if (field.kind() == Kind.ARRAY) {
                String element = out.ref(field.value().type());
                String array = field.name() + "Array";
                out.statement(element + "[] " + array + " = new " + element + "[this." + field.counter() + "()]")
                        .open("for (int i = 0; i < " + array + ".length; i++)")
                        .statement(array + "[i] = this." + field.name() + "(i)" + copy)
                        .close();
                arguments.add(array);
            } else {
                arguments.add("this." + field.name() + "()" + copy);
            }
        }
        out.returns("new " + record + "(" + String.join(", ", arguments) + ")");
    }

    private void describe() {
        String name = struct.type().simple();
        out.member("", "@#Override public #String toString()")
                .open("if (#Fields.isShut(window))")
                .returns('"' + name + "[no message]\"")
                .statement("#StringBuilder text = new #StringBuilder(\"" + name + "[\")");
        String separator = "";
        for (Field field : struct.fields()) {
            String label = "text.append(\"" + separator + field.name() + "=";
            if (field.kind() == Kind.ARRAY) {
                out.statement(label + "[\")")
                        .open("for (int i = 0; i < this." + field.counter() + "(); i++)")
                        .statement("text.append(i == 0 ? \"\" : \", \").append(this." + field.name() + "(i))")
                        .close()
                        .statement("text.append(']')");
            } else {
                out.statement(label + "\").append(this." + field.name() + "())");
            }
            separator = ", ";
        }
        out.returns("text.append(']').toString()");
    }

    private String read(Field field, String offset) {
        if (field.value() instanceof Enumeration enumeration) {
            return constants(field) + "[#Fields.ordinal("
                    + enumeration.ordinal().read(offset) + ", "
                    + enumeration.constants().size() + ", " + out.label(field) + ")]";
        }
        return ((Primitive) field.value()).read(offset);
    }

    private String type(Field field) {
        return out.ref(
                field.value() instanceof Struct nested
                        ? nested.view()
                        : field.value().type());
    }

    private static String constants(Field field) {
        return field.name() + "Constants";
    }

    private static String flyweight(Field field) {
        return field.name() + (field.varies() ? "Flyweights" : "Flyweight");
    }
}
