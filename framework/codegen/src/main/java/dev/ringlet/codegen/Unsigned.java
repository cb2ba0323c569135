package dev.ringlet.codegen;

/** A count or an ordinal, stored in the fewest bytes that hold its largest value. */
record Unsigned(int size) {
    static Unsigned upTo(int largest) {
        return new Unsigned(largest <= 0xFF ? 1 : largest <= 0xFFFF ? 2 : 4);
    }

    String read(String offset) {
        return switch (size) {
            case 1 -> Primitive.BYTE.read(offset) + " & 0xFF";
            case 2 -> Primitive.SHORT.read(offset) + " & 0xFFFF";
            default -> Primitive.INT.read(offset);
        };
    }

    String write(String offset, String value) {
        return switch (size) {
            case 1 -> Primitive.BYTE.write(offset, "(byte) " + value);
            case 2 -> Primitive.SHORT.write(offset, "(short) " + value);
            default -> Primitive.INT.write(offset, value);
        };
    }
}
